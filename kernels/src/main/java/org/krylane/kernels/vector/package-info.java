/** Operations on dense vectors. */
@NullMarked
package org.krylane.kernels.vector;

import org.jspecify.annotations.NullMarked;
