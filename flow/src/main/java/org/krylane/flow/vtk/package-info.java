/** Fields on a grid, and the files that ParaView reads them from. */
@NullMarked
package org.krylane.flow.vtk;

import org.jspecify.annotations.NullMarked;
