package org.krylane.renumbering;

import org.krylane.operator.SystemMatrix;

/** Another numbering of the unknowns. The renumbered matrix stores whole blocks, one for each pair of nodes. */
public sealed interface Renumbering permits Permutation, Repartition {
    /** A renumbered copy of a matrix. All ranks call this together. */
    SystemMatrix apply(SystemMatrix a);

    /** Writes a vector of the caller's in the other numbering. */
    void gather(double[] given, double[] renumbered);

    /** The way back. */
    void scatter(double[] renumbered, double[] given);
}
