/** SuiteSparse's KLU, the sparse LU of circuit and power-flow simulators, with 32-bit indices. */
@NullMarked
package org.krylane.bridge.klu;

import org.jspecify.annotations.NullMarked;
