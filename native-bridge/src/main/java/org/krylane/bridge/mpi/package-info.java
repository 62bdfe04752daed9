/** Open MPI. */
@NullMarked
package org.krylane.bridge.mpi;

import org.jspecify.annotations.NullMarked;
