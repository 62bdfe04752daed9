/** The column method of the direct solver, for the part of a factorisation that is too sparse for dense fronts. */
@NullMarked
package org.krylane.direct.column;

import org.jspecify.annotations.NullMarked;
