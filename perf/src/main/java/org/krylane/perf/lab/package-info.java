/** Tries solver settings on a user's matrix. */
@NullMarked
package org.krylane.perf.lab;

import org.jspecify.annotations.NullMarked;
