package org.krylane.perf.bench;

import java.lang.foreign.MemorySegment;
import org.krylane.bridge.mkl.MklDense;
import org.krylane.kernels.vector.Space;

/** The fused update of conjugate gradients: two axpys and a norm. */
final class VectorWorkload implements Workload {
    private static final double STEP = 1e-9;

    @Override
    public Contender ours(Subject s, String variant) {
        Space space = s.problem.space();
        double[] p = s.x.clone();
        double[] q = s.y.clone();
        return new Contender("step", "double", () -> space.step(STEP, p, q, s.x, s.y), s.vectors(6), s.vectors(4));
    }

    @Override
    public Contender peer(Subject s) {
        MklDense blas = new MklDense(s.memory, s.size);
        MemorySegment p = s.memory.doubles(s.x);
        MemorySegment q = s.memory.doubles(s.y);
        return Contender.peer("daxpy, daxpy, ddot", () -> {
            blas.axpy(STEP, p, s.nativeX);
            blas.axpy(-STEP, q, s.nativeY);
            blas.dot(s.nativeY, s.nativeY);
        });
    }
}
