/** Darcy flow by mixed finite elements on a box of cells. */
@NullMarked
package org.krylane.flow.darcy;

import org.jspecify.annotations.NullMarked;
