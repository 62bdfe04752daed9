package org.krylane.kernels.spmv;

import java.util.Arrays;
import java.util.stream.Stream;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.simd.Simd;
import org.krylane.kernels.team.Blocks;
import org.krylane.kernels.team.Team;

/**
 * Small dense blocks. Consecutive rows with nearly the same columns form a group, as a finite element node's unknowns
 * do. A group has one index for each run of up to three consecutive columns, so a nonzero takes little over 8 bytes.
 * Groups need not be of one height.
 */
final class BlockLayout implements Layout {
    /** Stored values for each nonzero that a group may reach by taking another row. */
    private static final double MAX_FILL = 1.6;

    /** The measured costs of a group, of a run and of each of its columns, in nonzeros of a scalar loop. */
    private static final double GROUP_COST = 4;

    private static final double RUN_COST = 1.2;

    private static final double COLUMN_COST = 1.25;
    private static final int SAMPLES = 16;

    /** A sample has as many rows where groups are low as where they are high. */
    private static final int SAMPLED_ROWS = 12;

    private final SpmvKernels kernels;
    private final int width;
    private final Piece[] pieces;

    private record Piece(int[] row, int[] start, int[] column, double[] value) {}

    BlockLayout(SpmvKernels kernels, Csr a) {
        this.kernels = kernels;
        width = cheapest(costs(a)) + 1;
        Tally columns = new Tally(a.columns());
        int[] slot = new int[a.columns()];
        pieces = new Piece[Blocks.count(a.rows())];
        Arrays.setAll(pieces, block -> build(a, block * Blocks.SIZE, columns, slot));
    }

    /** The time of a product over a scalar loop's, from a sample of the groups. */
    static double cost(Csr a) {
        double[] costs = costs(a);
        return costs[cheapest(costs)];
    }

    private static int cheapest(double[] costs) {
        int best = 0;
        for (int i = 1; i < costs.length; i++) {
            best = costs[i] < costs[best] ? i : best;
        }
        return best;
    }

    /** The cost with runs of each width, from 1 on. */
    private static double[] costs(Csr a) {
        Tally columns = new Tally(a.columns());
        double[] costs = new double[Math.clamp(a.columns(), 1, SpmvKernels.WIDEST)];
        long nonzeros = 0;
        int row = 0;
        for (int i = 0; i < SAMPLES && row < a.rows(); i++) {
            // The first group from an arbitrary row may start inside a node, so count those after it.
            row = groupEnd(a, Math.max(row, Team.share(a.rows(), i, SAMPLES)), a.rows(), columns);
            for (int last = Math.min(a.rows(), row + SAMPLED_ROWS); row < last; ) {
                int end = groupEnd(a, row, a.rows(), columns);
                for (int width = 1; width <= costs.length; width++) {
                    int runs = runs(columns, width, a.columns()).length;
                    costs[width - 1] += GROUP_COST + runs * (RUN_COST + width * COLUMN_COST);
                }
                nonzeros += a.start()[end] - a.start()[row];
                row = end;
            }
        }
        for (int i = 0; i < costs.length; i++) {
            costs[i] = nonzeros == 0 ? 1 : costs[i] / nonzeros;
        }
        return costs;
    }

    /** The first columns of the fewest runs that cover a group's. The last may overlap, so as to end in the matrix. */
    private static int[] runs(Tally columns, int width, int limit) {
        int[] first = columns.sortedKeys();
        int count = 0;
        for (int column : first) {
            if (count == 0 || column >= first[count - 1] + width) {
                first[count++] = Math.min(column, limit - width);
            }
        }
        return Arrays.copyOf(first, count);
    }

    /** Ends the group at the height that needs the fewest loads for each nonzero, and tallies its columns. */
    private static int groupEnd(Csr a, int first, int limit, Tally columns) {
        int best = first + 1;
        double fewest = Double.POSITIVE_INFINITY;
        columns.clear();
        for (int end = first + 1; end <= Math.min(limit, first + Simd.LANES); end++) {
            columns.add(a, end - 1, 0);
            double loads = (double) columns.size() / Math.max(1, a.start()[end] - a.start()[first]);
            if (loads <= fewest && loads * (end - first) <= MAX_FILL) {
                fewest = loads;
                best = end;
            }
        }
        columns.clear();
        for (int row = first; row < best; row++) {
            columns.add(a, row, 0);
        }
        return best;
    }

    private Piece build(Csr a, int from, Tally columns, int[] slot) {
        int to = Blocks.end(from, a.rows());
        int[] row = new int[to - from + 1];
        int[] start = new int[row.length];
        int[] column = new int[a.start()[to] - a.start()[from]];
        double[] value = new double[column.length + Simd.LANES];
        row[0] = from;
        int groups = 0;
        int at = 0;
        for (; row[groups] < to; groups++) {
            int first = row[groups];
            int height = groupEnd(a, first, to, columns) - first;
            int[] runs = runs(columns, width, a.columns());
            System.arraycopy(runs, 0, column, start[groups], runs.length);
            for (int run : runs) {
                for (int j = run; j < run + width; j++, at += height) {
                    slot[j] = at;
                }
            }
            value = value.length < at + Simd.LANES ? Arrays.copyOf(value, 2 * at + Simd.LANES) : value;
            for (int lane = 0; lane < height; lane++) {
                for (int k = a.start()[first + lane]; k < a.start()[first + lane + 1]; k++) {
                    value[slot[a.index()[k]] + lane] = a.value()[k];
                }
            }
            row[groups + 1] = first + height;
            start[groups + 1] = start[groups] + runs.length;
        }
        return new Piece(
                Arrays.copyOf(row, groups + 1),
                Arrays.copyOf(start, groups + 1),
                Arrays.copyOf(column, start[groups]),
                Arrays.copyOf(value, at + Simd.LANES));
    }

    @Override
    public String description() {
        return "blocks";
    }

    @Override
    public long bytes() {
        return Arrays.stream(pieces)
                .mapToLong(p -> 8L * (p.row.length + p.value.length) + 4L * p.column.length)
                .sum();
    }

    @Override
    public void multiply(double[] x, double[] y, int from, int to) {
        Piece piece = pieces[from / Blocks.SIZE];
        kernels.blocks(width, piece.row, piece.start, piece.column, piece.value, x, y);
    }

    @Override
    public Stream<double[]> copies() {
        return Arrays.stream(pieces).map(Piece::value);
    }
}
