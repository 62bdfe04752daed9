/** Finite-element meshes and random networks, from which model matrices with no grid are made. */
@NullMarked
package org.krylane.mesh;

import org.jspecify.annotations.NullMarked;
