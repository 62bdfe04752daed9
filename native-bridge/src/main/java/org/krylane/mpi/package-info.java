/** The public API of the bridge: solves across MPI ranks. */
@NullMarked
package org.krylane.mpi;

import org.jspecify.annotations.NullMarked;
