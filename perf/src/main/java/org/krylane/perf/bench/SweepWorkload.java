package org.krylane.perf.bench;

import org.krylane.bridge.mkl.MklIlu0;
import org.krylane.bridge.mkl.SegmentOperator;
import org.krylane.kernels.matrix.Csr;
import org.krylane.precond.IncompleteFactorisation;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.precond.TriangularFactors;

/** The forward and backward sweeps of ILU(0). */
final class SweepWorkload implements SparseWorkload {
    @Override
    public Implementation ours(Fixture f, String variant) {
        TriangularFactors factors =
                (TriangularFactors) PreconditionerFactory.setUp(IncompleteFactorisation.ILU0, f.problem);
        long bytes = factors.forward().bytes() + factors.backward().bytes();
        String name = "auto: " + factors.forward().description();
        return new Implementation(
                name, "double", () -> factors.apply(f.x, f.y), bytes + f.vectors(4), bytes + f.vectors(2));
    }

    @Override
    public Implementation peer(Fixture f) {
        SegmentOperator factors = MklIlu0.setUp(f.memory, f.a);
        return Implementation.peer("mkl_sparse_d_trsv", () -> factors.apply(f.nativeX, f.nativeY));
    }

    @Override
    public Contract contract(Fixture f, String variant) {
        Csr lu = IncompleteFactorisation.factorsOf(f.problem);
        return Contract.of(
                f,
                12L * lu.nonzeros() + f.vectors(5),
                (b, x) -> substitute(lu, b, x),
                lu.start(),
                lu.index(),
                lu.value());
    }

    private static void substitute(Csr lu, double[] b, double[] x) {
        Csr lower = lu.lower();
        Csr upper = lu.upper();
        for (int row = 0; row < x.length; row++) {
            x[row] = b[row] - lower.dot(row, x);
        }
        for (int row = x.length - 1; row >= 0; row--) {
            x[row] = (x[row] - upper.dot(row, x)) / lu.get(row, row);
        }
    }
}
