/** Krylov and stationary methods, each written once against {@link org.krylane.kernels.vector.Space}. */
@NullMarked
package org.krylane.krylov;

import org.jspecify.annotations.NullMarked;
