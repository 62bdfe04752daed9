/** Stokes flow through voxel geometries, and their permeability. */
@NullMarked
package org.krylane.flow.stokes;

import org.jspecify.annotations.NullMarked;
