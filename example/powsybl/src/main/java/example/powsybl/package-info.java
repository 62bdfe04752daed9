/** Krylane as the sparse LU of PowSyBl, in place of KLU. */
@NullMarked
package example.powsybl;

import org.jspecify.annotations.NullMarked;
