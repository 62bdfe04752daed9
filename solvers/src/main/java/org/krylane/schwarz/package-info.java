/** Additive Schwarz with overlap and a coarse correction, on threads and across ranks. */
@NullMarked
package org.krylane.schwarz;

import org.jspecify.annotations.NullMarked;
