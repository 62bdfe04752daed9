package org.krylane.perf.bench;

import org.krylane.bridge.mkl.MklIlu0;
import org.krylane.bridge.mkl.SegmentOperator;
import org.krylane.precond.IncompleteFactorisation;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.precond.TriangularFactors;

/** The forward and backward sweeps of ILU(0). */
final class SweepWorkload implements Workload {
    @Override
    public Contender ours(Subject s, String variant) {
        TriangularFactors factors =
                (TriangularFactors) PreconditionerFactory.setUp(IncompleteFactorisation.ILU0, s.problem);
        long bytes = factors.forward().bytes() + factors.backward().bytes();
        String name = "auto: " + factors.forward().description();
        return new Contender(name, "double", () -> factors.apply(s.x, s.y), bytes + s.vectors(4), bytes + s.vectors(2));
    }

    @Override
    public Contender peer(Subject s) {
        SegmentOperator factors = MklIlu0.setUp(s.memory, s.a);
        return Contender.peer("mkl_sparse_d_trsv", () -> factors.apply(s.nativeX, s.nativeY));
    }
}
