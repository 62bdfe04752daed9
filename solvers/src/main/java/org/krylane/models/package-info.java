/** Model problems on grids, for trying and comparing solvers. */
@NullMarked
package org.krylane.models;

import org.jspecify.annotations.NullMarked;
