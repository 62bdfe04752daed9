/** Sparse matrix times vector: the layouts, their kernels, and the choice among them. */
@NullMarked
package org.krylane.kernels.spmv;

import org.jspecify.annotations.NullMarked;
