/**
 * Matrices in floats on the cells of a porous geometry, and on aggregates of them. Several unknowns of a cell share its
 * indices and fill one vector.
 */
@NullMarked
package org.krylane.kernels.cells;

import org.jspecify.annotations.NullMarked;
