/** Arithmetic on single numbers: complex ones, and rounding errors. */
@NullMarked
package org.krylane.kernels.scalar;

import org.jspecify.annotations.NullMarked;
