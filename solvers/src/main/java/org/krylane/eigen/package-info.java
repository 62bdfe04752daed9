/** The symmetric eigenproblem K x = lambda M x: block Lanczos with counts from the inertia, and LOBPCG. */
@NullMarked
package org.krylane.eigen;

import org.jspecify.annotations.NullMarked;
