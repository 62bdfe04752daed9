/** Red-black Gauss-Seidel on grids, in {@code float} and without indices. */
@NullMarked
package org.krylane.kernels.redblack;

import org.jspecify.annotations.NullMarked;
