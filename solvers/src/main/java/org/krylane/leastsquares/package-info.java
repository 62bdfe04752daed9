/** Linear least squares: by the normal equations, the augmented system or LSMR. */
@NullMarked
package org.krylane.leastsquares;

import org.jspecify.annotations.NullMarked;
