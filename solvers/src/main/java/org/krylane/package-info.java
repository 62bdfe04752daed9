/** Sparse matrices and the {@link org.krylane.Solver} that solves systems with them. */
@NullMarked
package org.krylane;

import org.jspecify.annotations.NullMarked;
