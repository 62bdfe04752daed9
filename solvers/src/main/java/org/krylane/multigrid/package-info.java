/** Multigrid: hierarchies of levels, their smoothers, and the cycles that run on them. */
@NullMarked
package org.krylane.multigrid;

import org.jspecify.annotations.NullMarked;
