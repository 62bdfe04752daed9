package org.krylane.kernels.multivector;

import java.util.function.BiConsumer;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Blocks;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.Multivector;

/**
 * A map of {@link Multivector}s, applied to separate vectors, which are copied in and back. Where columns are
 * scattered, an entry of a matrix then misses the cache once for eight vectors, and not once for each.
 */
public final class Interleaving {
    /** Fewer vectors than this do not repay the copies. */
    public static final int FEWEST = 4;

    /** The rows that are copied together, so that their part of the multivector stays in the first-level cache. */
    private static final int RUN = 256;

    private final BiConsumer<double[], double[]> map;
    private final Blocks columns;
    private final Blocks rows;
    private final double[] in;
    private final double[] out;
    private final Team.RangeTask interleave = this::interleave;
    private final Team.RangeTask separate = this::separate;
    private double[][] vectors = {};
    private int first;
    private int count;

    /** The map takes multivectors of so many rows as there are columns. */
    public Interleaving(Team team, int rowCount, int columnCount, BiConsumer<double[], double[]> map) {
        this.map = map;
        columns = Blocks.uniform(team, columnCount, Multivector.WIDTH);
        rows = Blocks.uniform(team, rowCount, Multivector.WIDTH);
        in = new double[Multivector.at(columnCount)];
        out = new double[Multivector.at(rowCount)];
    }

    private Interleaving(Interleaving lender, BiConsumer<double[], double[]> map) {
        this.map = map;
        columns = lender.columns;
        rows = lender.rows;
        in = lender.in;
        out = lender.out;
    }

    /** Products with another matrix of the same shape, in the same workspace. The two must take turns. */
    public Interleaving sharedWith(Team team, Csr a) {
        return new Interleaving(this, new MultivectorProduct(team, a)::multiply);
    }

    /** Products with a matrix. */
    public static Interleaving of(Team team, Csr a) {
        return new Interleaving(team, a.rows(), a.columns(), new MultivectorProduct(team, a)::multiply);
    }

    /** y[k] = A x[k]. */
    public void apply(double[][] x, double[][] y) {
        for (first = 0; first < x.length; first += Multivector.WIDTH) {
            count = Math.min(Multivector.WIDTH, x.length - first);
            vectors = x;
            columns.run(interleave);
            map.accept(in, out);
            vectors = y;
            rows.run(separate);
        }
    }

    /** Lanes to spare repeat the last vector, so that nothing depends on an earlier call. */
    private void interleave(int from, int to) {
        for (int row = from; row < to; row += RUN) {
            for (int lane = 0; lane < Multivector.WIDTH; lane++) {
                Multivector.set(in, lane, vectors[first + Math.min(lane, count - 1)], row, Math.min(to, row + RUN));
            }
        }
    }

    private void separate(int from, int to) {
        for (int row = from; row < to; row += RUN) {
            for (int lane = 0; lane < count; lane++) {
                Multivector.get(out, lane, vectors[first + lane], row, Math.min(to, row + RUN));
            }
        }
    }
}
