package org.krylane.kernels.spmv;

import java.util.Arrays;
import java.util.stream.Stream;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.simd.Simd;
import org.krylane.kernels.team.Blocks;
import org.krylane.kernels.team.Team;

/**
 * Small dense blocks. Consecutive rows with nearly the same columns form a group, as a finite element node's unknowns
 * do, and a group has one index for each column: 8 + 4 / height bytes a nonzero. Groups need not be of one height.
 */
final class BlockLayout implements Layout {
    /** Stored values for each nonzero that a group may reach by taking another row. */
    private static final double MAX_FILL = 1.6;

    /** The measured cost of a load and its broadcast, in nonzeros of the general layout. */
    private static final double LOAD_COST = 2.3;

    private final SpmvKernels kernels;
    private final Piece[] pieces;

    private record Piece(int[] row, int[] start, int[] column, double[] value) {}

    BlockLayout(SpmvKernels kernels, Csr a) {
        this.kernels = kernels;
        Tally columns = new Tally(a.columns());
        int[] slot = new int[a.columns()];
        pieces = new Piece[Blocks.count(a.rows())];
        Arrays.setAll(pieces, block -> build(a, block * Blocks.SIZE, columns, slot));
    }

    /** The time of a product over the general layout's, from a sample of the groups. */
    static double cost(Csr a, int samples) {
        Tally columns = new Tally(a.columns());
        long operations = 0;
        long nonzeros = 0;
        int row = 0;
        for (int i = 0; i < samples && row < a.rows(); i++) {
            // The first group from an arbitrary row may start inside a node, so count the second.
            row = groupEnd(a, Math.max(row, Team.share(a.rows(), i, samples)), a.rows(), columns);
            if (row < a.rows()) {
                int end = groupEnd(a, row, a.rows(), columns);
                operations += columns.size() + 2; // a group's own overhead is about two loads
                nonzeros += a.start()[end] - a.start()[row];
                row = end;
            }
        }
        return nonzeros == 0 ? 1 : LOAD_COST * operations / nonzeros;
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

    private static Piece build(Csr a, int from, Tally columns, int[] slot) {
        int to = Blocks.end(from, a.rows());
        int[] row = new int[to - from + 1];
        int[] start = new int[row.length];
        int[] column = new int[a.start()[to] - a.start()[from]];
        double[] value = new double[(int) (MAX_FILL * column.length) + Simd.LANES + 1];
        row[0] = from;
        int groups = 0;
        int at = 0;
        for (; row[groups] < to; groups++) {
            int first = row[groups];
            int height = groupEnd(a, first, to, columns) - first;
            for (int j = 0; j < columns.size(); j++) {
                column[start[groups] + j] = columns.key(j);
                slot[columns.key(j)] = at + j * height;
            }
            for (int lane = 0; lane < height; lane++) {
                for (int k = a.start()[first + lane]; k < a.start()[first + lane + 1]; k++) {
                    value[slot[a.index()[k]] + lane] = a.value()[k];
                }
            }
            at += height * columns.size();
            row[groups + 1] = first + height;
            start[groups + 1] = start[groups] + columns.size();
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
        kernels.blocks(piece.row, piece.start, piece.column, piece.value, x, y);
    }

    @Override
    public Stream<double[]> copies() {
        return Arrays.stream(pieces).map(Piece::value);
    }
}
