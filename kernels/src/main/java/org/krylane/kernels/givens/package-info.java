/** Plane rotations. */
@NullMarked
package org.krylane.kernels.givens;

import org.jspecify.annotations.NullMarked;
