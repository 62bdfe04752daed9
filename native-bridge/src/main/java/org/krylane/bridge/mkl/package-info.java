/** Intel's Math Kernel Library, with 32-bit indices. */
@NullMarked
package org.krylane.bridge.mkl;

import org.jspecify.annotations.NullMarked;
