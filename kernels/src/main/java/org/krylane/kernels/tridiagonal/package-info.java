/** Batches of tridiagonal systems. */
@NullMarked
package org.krylane.kernels.tridiagonal;

import org.jspecify.annotations.NullMarked;
