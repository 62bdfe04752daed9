/** Triangular solves. */
@NullMarked
package org.krylane.kernels.sweep;

import org.jspecify.annotations.NullMarked;
