package org.krylane.perf.bench;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.krylane.SparseMatrix;
import org.krylane.adapter.StoredMatrix;
import org.krylane.bridge.foreign.NativeMemory;
import org.krylane.bridge.mkl.MklMatrix;
import org.krylane.bridge.mkl.SegmentOperator;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.GridMatrix;
import org.krylane.kernels.team.Team;
import org.krylane.operator.Normalisation;
import org.krylane.operator.Probes;
import org.krylane.operator.SystemMatrix;
import org.krylane.perf.Matrices;
import org.krylane.perf.Stopwatch;

/** What a kernel is measured on: a matrix, a team, and vectors on the heap and in native memory. */
final class Fixture implements AutoCloseable {
    private static final int LEAST_TRIALS = 18;
    private static final double TRIAL_SECONDS = 0.1;

    final String name;
    final Team team;
    final SystemMatrix problem;
    final Csr a;
    final int size;
    final double[] x;
    final double[] y;
    final NativeMemory memory = new NativeMemory();
    final MemorySegment nativeX;
    final MemorySegment nativeY;

    Fixture(String name, int threads) throws IOException {
        this.name = name;
        SparseMatrix matrix = Matrices.load(name);
        if (matrix.rows() != matrix.columns() || matrix.rows() == 0) {
            throw new IllegalArgumentException("bench needs a square matrix with rows, but this is a " + matrix);
        }
        team = new Team(threads);
        problem = Normalisation.of(team, StoredMatrix.csrOf(matrix));
        a = problem.csr();
        size = a.rows();
        x = Probes.random(size, 1);
        y = Probes.random(size, 2);
        nativeX = memory.doubles(x);
        nativeY = memory.doubles(y);
    }

    /** The bytes of so many vectors. */
    long vectors(double count) {
        return Math.round(count * Double.BYTES * size);
    }

    /** MKL's product. On a symmetric matrix it is the faster of the general and the symmetric one. */
    SegmentOperator mklProduct() {
        SegmentOperator general = MklMatrix.product(memory, a);
        if (!a.isSymmetric(1e-12)) {
            return general;
        }
        List<SegmentOperator> forms = List.of(general, MklMatrix.symmetricProduct(memory, a));
        double[] fastest = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
        double spent = 0;
        for (int trial = 0; trial < LEAST_TRIALS || spent < TRIAL_SECONDS; trial++) {
            int form = trial / 3 % 2; // three in a row, so that the last finds its matrix in the cache
            Stopwatch clock = new Stopwatch();
            forms.get(form).apply(nativeX, nativeY);
            double seconds = clock.lap();
            fastest[form] = Math.min(fastest[form], seconds);
            spent += seconds;
        }
        return forms.get(fastest[1] < fastest[0] ? 1 : 0);
    }

    GridMatrix grid() {
        GridMatrix grid = problem.structure().gridMatrix();
        if (grid == null) {
            throw new IllegalArgumentException("it needs a five- or seven-point matrix on a box");
        }
        return grid;
    }

    @Override
    public void close() {
        team.close();
        memory.close();
    }
}
