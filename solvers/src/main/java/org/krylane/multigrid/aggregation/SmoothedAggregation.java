package org.krylane.multigrid.aggregation;

import java.util.Arrays;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.BlockCsr;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.DiagonalBlocks;
import org.krylane.kernels.spgemm.BlockProducts;
import org.krylane.krylov.Iteration;
import org.krylane.krylov.Spectrum;
import org.krylane.multigrid.Coarsening;
import org.krylane.multigrid.MatrixTransfer;
import org.krylane.multigrid.strength.NodeStrength;
import org.krylane.operator.Composite;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.ranks.DistributedCsr;
import org.krylane.ranks.Ranks;

/**
 * Smoothed aggregation (Vaněk, Mandel and Brezina (1996)), for elasticity and other systems of equations. Nodes are
 * gathered into aggregates, the {@link TentativeProlongation} T holds the near-null vectors on each, and
 *
 * <pre>P = (I - omega D^-1 A) T,  omega = 1.4 / rho(D^-1 A)</pre>
 *
 * where D is the blocks on the diagonal. Across ranks an aggregate lies on one rank, but its smoothing crosses borders.
 */
public final class SmoothedAggregation implements Coarsening {
    /** The usual threshold of strength on the finest level. It halves on each further one. */
    public static final double THRESHOLD = 0.04;

    private static final double DAMPING = 1.4;
    private static final int LANCZOS_STEPS = 6;

    private final double[][] nearNull;
    private final double threshold;

    private SmoothedAggregation(double[][] nearNull, double threshold) {
        this.nearNull = nearNull;
        this.threshold = threshold;
    }

    /** With no vectors given, each of a node's unknowns has a constant one. A fixed unknown has no part in any. */
    public static Coarsening of(SystemMatrix a, double[][] nearNull, double threshold) {
        int size = a.blockSize();
        double[][] vectors = new double[nearNull.length == 0 ? size : nearNull.length][a.size()];
        for (int v = 0; v < vectors.length; v++) {
            int k = v;
            if (nearNull.length == 0) {
                Arrays.setAll(vectors[v], row -> row % size == k ? 1 : 0);
            } else {
                double largest = a.ranks().max(Checks.largest("near-null vector " + v, nearNull[v]));
                Arrays.setAll(vectors[v], row -> largest == 0 ? 0 : nearNull[k][row] / largest);
            }
        }
        for (int row = 0; row < a.size(); row++) {
            if (isFixed(a.csr(), row) && a.rows().remote().absoluteSum(row) == 0) {
                for (double[] vector : vectors) {
                    vector[row] = 0;
                }
            }
        }
        return new SmoothedAggregation(vectors, threshold);
    }

    private static boolean isFixed(Csr a, int row) {
        for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
            if (a.value()[k] != 0 && a.index()[k] != row) {
                return false;
            }
        }
        return true;
    }

    @Override
    public Step coarsen(SystemMatrix a) {
        int size = a.blockSize();
        int width = nearNull.length;
        Csr strong = NodeStrength.of(a, threshold);
        TentativeProlongation t = TentativeProlongation.of(a.team(), Neighbourhoods.of(strong), size, nearNull);
        DistributedCsr wide = DistributedCsr.of(a.ranks(), t.matrix().entries())
                .withGhostRows(a.rows().halo());
        BlockCsr rows = a.ranks().areSeveral() ? BlockCsr.view(a.rows().extended(), size, size) : a.blocks();
        boolean filtering = size == 1 && width == 1;
        rows = filtering ? BlockCsr.view(filtered(a, rows.entries(), strong), 1, 1) : rows;
        BlockCsr p = BlockProducts.product(a.team(), rows, BlockCsr.view(wide.local(), size, width));
        DiagonalBlocks diagonal = new DiagonalBlocks(rows);
        smooth(a, diagonal, damping(a, filtering ? new DiagonalBlocks(a.blocks()) : diagonal), t.matrix(), p);
        return new Step(
                "smoothed aggregation",
                new MatrixTransfer(a, wide.with(p.entries()), width),
                new SmoothedAggregation(t.coarseNearNull(), threshold / 2));
    }

    @Override
    public Coarsening gathered(Ranks ranks) {
        return new SmoothedAggregation(
                Arrays.stream(nearNull)
                        .map(vector -> ranks.gather(vector, true))
                        .toArray(double[][]::new),
                threshold);
    }

    /**
     * Moves weak couplings to the diagonal, so that smoothing does not spread along them and fill the coarse matrix.
     */
    private Csr filtered(SystemMatrix level, Csr a, Csr strong) {
        double[] v = nearNull[0];
        return Csr.assemble(level.team(), a.rows(), a.columns(), a.nonzeros(), (row, sum) -> {
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                int column = a.index()[k];
                boolean kept = column == row
                        || column >= v.length
                        || v[row] == 0
                        || strong.length(row) == 0
                        || strong.find(row, column) >= 0;
                sum.add(kept ? column : row, kept ? a.value()[k] : a.value()[k] * v[column] / v[row]);
            }
        });
    }

    private static double damping(SystemMatrix a, DiagonalBlocks diagonal) {
        int size = a.blockSize();
        Operator jacobi = (r, z) -> {
            for (int node = 0; node < r.length / size; node++) {
                diagonal.solve(node, r, node * size, z);
            }
        };
        double radius = Spectrum.estimate(a, Composite.of(jacobi, a.isSymmetric()), LANCZOS_STEPS)
                .upper();
        return Iteration.isUsable(radius) ? DAMPING / radius : 0;
    }

    /** Turns A T into T - omega D^-1 A T. */
    private static void smooth(SystemMatrix a, DiagonalBlocks diagonal, double omega, BlockCsr t, BlockCsr p) {
        int size = p.height();
        double[] values = p.entries().value();
        a.team().split(p.nodes(), values.length, (from, to) -> {
            double[] rows = {};
            for (int node = from; node < to; node++) {
                a.team().poll(node);
                int first = p.entries().start()[node * size];
                int length = p.stride(node);
                rows = rows.length < size * length ? new double[2 * size * length] : rows;
                System.arraycopy(values, first, rows, 0, size * length);
                Arrays.fill(values, first, first + size * length, 0);
                for (int i = 0; i < size; i++) {
                    for (int j = 0; j < size; j++) {
                        double factor = omega * diagonal.inverse(node, i, j);
                        for (int k = 0, at = first + i * length; k != length; k++) {
                            values[at + k] -= factor * rows[j * length + k];
                        }
                    }
                }
                addTentative(t, node, p);
            }
        });
    }

    private static void addTentative(BlockCsr t, int node, BlockCsr p) {
        for (int k = t.graph().start()[node]; k < t.graph().start()[node + 1]; k++) {
            int from = t.first(node, k);
            int to = p.first(node, p.graph().find(node, t.graph().index()[k]));
            for (int i = 0; i < t.height(); i++, to += p.stride(node)) {
                for (int j = 0; j < t.width(); j++) {
                    p.entries().value()[to + j] += t.entries().value()[from++];
                }
            }
        }
    }
}
