package org.krylane.perf.bench;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.krylane.bridge.mkl.MklDense;
import org.krylane.kernels.vector.Space;
import org.krylane.operator.Probes;

/** The fused update of conjugate gradients: two axpys and a norm. */
final class VectorWorkload implements SparseWorkload {
    private static final double STEP = 1e-9;

    @Override
    public Implementation ours(Fixture f, String variant) {
        Space space = f.problem.space();
        double[] p = f.x.clone();
        double[] q = f.y.clone();
        return new Implementation("step", "double", () -> space.step(STEP, p, q, f.x, f.y), f.vectors(6), f.vectors(4));
    }

    @Override
    public Implementation peer(Fixture f) {
        MklDense blas = new MklDense(f.memory, f.size);
        MemorySegment p = f.memory.doubles(f.x);
        MemorySegment q = f.memory.doubles(f.y);
        return Implementation.peer("daxpy, daxpy, ddot", () -> {
            blas.axpy(STEP, p, f.nativeX);
            blas.axpy(-STEP, q, f.nativeY);
            blas.dot(f.nativeY, f.nativeY);
        });
    }

    @Override
    public Contract contract(Fixture f, String variant) {
        double[] p = Probes.random(f.size, 1);
        double[] q = Probes.random(f.size, 2);
        double alpha = 0.5; // a tiny step would pass the check without being taken
        ToDoubleBiFunction<double[], double[]> twin = (x, r) -> {
            Arrays.setAll(x, i -> x[i] + alpha * p[i]);
            Arrays.setAll(r, i -> r[i] - alpha * q[i]);
            return Arrays.stream(r).map(value -> value * value).sum();
        };
        return new Contract(List.of(alpha, p, q), f.x, f.y, true, twin, f.vectors(6), 0);
    }
}
