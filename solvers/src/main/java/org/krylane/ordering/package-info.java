/** Permutations and scalings that make a matrix easier to factor. */
@NullMarked
package org.krylane.ordering;

import org.jspecify.annotations.NullMarked;
