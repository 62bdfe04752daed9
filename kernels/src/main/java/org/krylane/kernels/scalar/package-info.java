/** Complex numbers. */
@NullMarked
package org.krylane.kernels.scalar;

import org.jspecify.annotations.NullMarked;
