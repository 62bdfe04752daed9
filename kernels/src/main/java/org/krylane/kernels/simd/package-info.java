/** What the Vector API offers on this JVM. */
@NullMarked
package org.krylane.kernels.simd;

import org.jspecify.annotations.NullMarked;
