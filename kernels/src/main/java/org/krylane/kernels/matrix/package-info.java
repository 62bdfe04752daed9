/** Compressed sparse rows, the algebra that set-up needs, and the structure that hides in them. */
@NullMarked
package org.krylane.kernels.matrix;

import org.jspecify.annotations.NullMarked;
