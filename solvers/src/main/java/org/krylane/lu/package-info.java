/** Factorisations with fill and pivoting, for hard matrices. */
@NullMarked
package org.krylane.lu;

import org.jspecify.annotations.NullMarked;
