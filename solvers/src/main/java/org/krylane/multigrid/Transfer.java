package org.krylane.multigrid;

import java.util.function.IntToDoubleFunction;
import org.krylane.kernels.matrix.Csr;
import org.krylane.operator.SystemMatrix;

/** The prolongation P from a coarser level, with the restriction R = P'. */
public interface Transfer {
    /** The coarse unknowns on this rank. */
    int coarseSize();

    /** coarse = R fine. */
    void restrict(double[] fine, double[] coarse);

    /** fine = fine + P coarse. */
    void prolong(double[] coarse, double[] fine);

    /** P, on one rank. */
    Csr matrix();

    /** R, on one rank. */
    default Csr transposed() {
        return matrix().transpose();
    }

    /** Makes what {@link #restrict} and {@link #prolong} need, which they would otherwise do at their first call. */
    default void layOut() {}

    /** Forms R A P. */
    GalerkinProduct galerkin(SystemMatrix a);

    /** Turns bounds on the errors in the rows of A into those for R A P. */
    void restrictErrors(IntToDoubleFunction fine, double[] coarse);
}
