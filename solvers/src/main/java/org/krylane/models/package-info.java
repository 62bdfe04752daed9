/** Model problems on grids, for trying and comparing solvers, and the warm-up that runs on them. */
@NullMarked
package org.krylane.models;

import org.jspecify.annotations.NullMarked;
