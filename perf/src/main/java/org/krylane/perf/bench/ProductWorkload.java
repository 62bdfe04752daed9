package org.krylane.perf.bench;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.dense.BlockDiagonal;
import org.krylane.kernels.dense.MatrixProduct;
import org.krylane.kernels.dense.Panels;
import org.krylane.operator.Probes;

/** GEMM, C = C - A B', or if it is symmetric SYRK, the lower triangle of C - A A'. All are square. */
record ProductWorkload(boolean symmetric) implements DenseWorkload {
    private static final int A = 1;
    private static final int B = 2;
    private static final int C = 3;

    @Override
    public long flops(int n) {
        return symmetric ? (n + 1L) * n * n : 2L * n * n * n;
    }

    @Override
    public long entries(int n) {
        return symmetric ? (long) n * n + (n + 1L) * n / 2 : 3L * n * n;
    }

    @Override
    public <V> Run ours(DenseFixture<V> f) {
        int n = f.order;
        Panels<V> a = f.panels(false, n, n, f.random(A));
        Panels<V> b = symmetric ? a : f.panels(false, n, n, f.random(B));
        Panels<V> original = f.panels(symmetric, n, n, f.random(C));
        Panels<V> c = Panels.of(f.kernels, symmetric, n, n);
        MatrixProduct<V> product = new MatrixProduct<>(f.kernels, f.team).of(c, a, BlockDiagonal.identity(n), b, 0);
        return new Run(f.precision(), () -> f.copy(original, c), () -> product.subtract(0, n, 0, n), c::get);
    }

    @Override
    public Run peer(DenseFixture<?> f) {
        int n = f.order;
        MemorySegment a = f.mkl.matrix(n, n, f.random(A));
        return f.peer(
                n,
                f.random(C),
                c -> symmetric ? f.mkl.syrk(n, a, c) : f.mkl.gemm(n, a, f.mkl.matrix(n, n, f.random(B)), c));
    }

    @Override
    public @Nullable Contract contract(int n) {
        if (symmetric) {
            return null;
        }
        double[] a = Probes.random(n * n, A);
        BiConsumer<double[], double[]> twin = (b, c) -> {
            for (int j = 0; j < n; j++) {
                for (int k = 0; k < n; k++) {
                    for (int i = 0; i < n; i++) {
                        c[i + j * n] -= a[i + k * n] * b[j + k * n];
                    }
                }
            }
        };
        return new Contract(
                List.of(n, a),
                Probes.random(n * n, B),
                Probes.random(n * n, C),
                false,
                Contract.returningZero(twin),
                entries(n) * Double.BYTES,
                flops(n));
    }
}
