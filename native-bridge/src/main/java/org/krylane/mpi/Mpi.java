package org.krylane.mpi;

import org.krylane.Communicator;
import org.krylane.bridge.mpi.MpiCommunicator;
import org.krylane.bridge.mpi.OpenMpi;

/** Open MPI, for a program that {@code mpirun} has started. */
public final class Mpi {
    private Mpi() {}

    /**
     * Returns a new communicator over all ranks, which call this together. MPI is started if the program has not done
     * so, and then ends with the JVM. Without {@code mpirun} there is one rank.
     *
     * @throws IllegalArgumentException if Open MPI is not installed, or the library has another ABI
     */
    public static Communicator world() {
        OpenMpi.library(); // so that a refusal is not wrapped as a failure to initialise a class
        return new MpiCommunicator();
    }
}
