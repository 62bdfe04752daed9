/** Threads that share a kernel's work without changing its result. */
@NullMarked
package org.krylane.kernels.team;

import org.jspecify.annotations.NullMarked;
