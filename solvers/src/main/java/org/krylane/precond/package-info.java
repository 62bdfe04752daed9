/** Preconditioners that work on one level. */
@NullMarked
package org.krylane.precond;

import org.jspecify.annotations.NullMarked;
