/** Voxel images of porous media, from files and from models. */
@NullMarked
package org.krylane.flow.image;

import org.jspecify.annotations.NullMarked;
