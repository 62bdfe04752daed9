package org.krylane.kernels.api;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.krylane.kernels.Samples;
import org.krylane.kernels.matrix.Csr;

/** Calls of the public kernels, which promise to allocate nothing once they are warm. */
public final class PublicCalls {
    private PublicCalls() {}

    /** The calls by name, in the same order on every run. */
    public static Map<String, Runnable> of(Kernels kernels) {
        return new TreeMap<>(Map.of(
                "DenseOperations", dense(kernels.dense()),
                "SparseProduct, banded", products(kernels, Samples.banded(300, 1, -9, 0, 1)),
                "SparseProduct, scattered", products(kernels, Samples.scattered(300, 300, 1)),
                "SparseTriangle, banded", solves(kernels, Samples.banded(300, 1, -90, -1, 1, 90), Triangle.values()),
                "SparseTriangle, long", solves(kernels, Samples.banded(9000, 1, -90, -1, 1, 90), Triangle.LOWER),
                "SparseTriangle, scattered", solves(kernels, Samples.scattered(300, 300, 1), Triangle.values()),
                "TridiagonalSystems", lines(kernels),
                "VectorOperations", vectors(kernels)));
    }

    private static Runnable dense(DenseOperations dense) {
        Random random = new Random(1);
        DenseMatrix a = DenseMatrix.zeros(20, 30);
        for (int i = 0; i < a.rows(); i++) {
            for (int j = 0; j < a.columns(); j++) {
                a.set(i, j, random.nextDouble(-1, 1));
            }
        }
        DenseMatrix b = DenseMatrix.zeros(20, 4);
        DenseMatrix c = DenseMatrix.zeros(20, 20);
        return () -> {
            dense.updateSymmetric(1, a, 0, c);
            dense.cholesky(c);
            dense.solve(c.transposed(), Triangle.UPPER, b);
            dense.multiply(1, a, a.transposed(), 0, c);
        };
    }

    private static Runnable products(Kernels kernels, Csr a) {
        SparseProduct product = kernels.product(Operands.rowsOf(a));
        double[][] x = new double[4][a.rows()];
        double[][] y = new double[4][a.rows()];
        return () -> {
            product.update(a.value());
            product.multiply(2, x[0], 0.5, y[0]);
            product.multiplyTransposed(x[0], y[0]);
            product.multiply(x, y);
            product.multiplyAndDot(x[0], y[0]);
            product.residual(x[1], x[0], y[0]);
        };
    }

    private static Runnable solves(Kernels kernels, Csr pattern, Triangle... parts) {
        SparseTriangle[] triangles = Arrays.stream(parts)
                .map(part -> kernels.triangle(Operands.rowsOf(SweepsTest.dominant(pattern, 1)), part))
                .toArray(SparseTriangle[]::new);
        double[] b = Samples.vector(pattern.rows(), 3);
        double[] x = new double[b.length];
        return () -> {
            for (SparseTriangle triangle : triangles) {
                triangle.solve(b, x);
            }
        };
    }

    private static Runnable lines(Kernels kernels) {
        TridiagonalSystems systems = kernels.tridiagonals(20, 10, 1, 1);
        double[] band = Samples.vector(200, 1);
        double[] diagonal = new Random(3).doubles(200, 2.5, 3).toArray();
        double[] x = new double[200];
        return () -> systems.factor(band, diagonal, band).solve(band, x);
    }

    private static Runnable vectors(Kernels kernels) {
        VectorOperations vectors = kernels.vectors(100);
        GivensLeastSquares small = GivensLeastSquares.withCapacity(1);
        double[][] v = {Samples.vector(100, 1), Samples.vector(100, 2)};
        double[] w = new double[100];
        double[] h = {1, 2};
        return () -> {
            vectors.combineAndNorm(1, v[0], 2, v[1], w);
            vectors.dots(v, 2, w, h);
            vectors.addCombination(v, 2, h, 0, w);
            vectors.rotate(0.6, 0.8, v[0], v[1]);
            small.reset(vectors.norm(w));
            small.append(h);
            small.solve(h);
        };
    }
}
