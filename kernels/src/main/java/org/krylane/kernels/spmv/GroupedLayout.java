package org.krylane.kernels.spmv;

import java.util.Arrays;
import java.util.stream.Stream;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Leftovers;
import org.krylane.kernels.simd.Simd;
import org.krylane.kernels.team.Blocks;

/**
 * The general layout: a block's rows sorted by length and interleaved, one in each lane, 12 bytes a nonzero. The sums
 * are independent, and the processor can predict the loops' lengths.
 */
final class GroupedLayout implements Layout {
    /** The measured time of a nonzero over that in the scalar loop, which is the unit of the other layouts' costs. */
    static final double COST = Simd.LANES >= 8 ? 0.72 : Simd.DOUBLE_MASKS ? 0.85 : 1;

    private static final int GROUP = SpmvKernels.GROUP;

    /** A leftover entry costs as much as four in a group, so a group goes on while over a quarter of its rows do. */
    private static final int LONGER = GROUP / 4;

    /** Rows longer than this count as equally long when they are sorted. */
    private static final int LONG_ROW = 255;

    private final SpmvKernels kernels;
    private final Piece[] pieces;

    private record Piece(int[] row, int[] start, int[] column, double[] value, Leftovers leftovers) {}

    GroupedLayout(SpmvKernels kernels, Csr a) {
        this.kernels = kernels;
        pieces = new Piece[Blocks.count(a.rows())];
        Arrays.setAll(pieces, block -> build(a, block * Blocks.SIZE));
    }

    /** The first group repeats the shortest row to fill up. */
    private static int[] sortByLength(Csr a, int from, int to) {
        int[] next = new int[LONG_ROW + 2];
        int[] sorted = new int[Math.ceilDiv(to - from, GROUP) * GROUP];
        int repeats = sorted.length - (to - from);
        next[0] = repeats;
        for (int row = from; row < to; row++) {
            next[Math.min(a.length(row), LONG_ROW) + 1]++;
        }
        for (int length = 1; length < next.length; length++) {
            next[length] += next[length - 1];
        }
        for (int row = from; row < to; row++) {
            sorted[next[Math.min(a.length(row), LONG_ROW)]++] = row;
        }
        Arrays.fill(sorted, 0, repeats, sorted[repeats]);
        return sorted;
    }

    private static int[] starts(Csr a, int[] row) {
        int[] start = new int[row.length / GROUP + 1];
        int[] lengths = new int[GROUP];
        for (int g = 0; g < start.length - 1; g++) {
            for (int lane = 0; lane < GROUP; lane++) {
                lengths[lane] = a.length(row[g * GROUP + lane]);
            }
            Arrays.sort(lengths);
            start[g + 1] = start[g] + GROUP * lengths[GROUP - 1 - LONGER];
        }
        return start;
    }

    /** A short row is filled up with zeros in its last column, and an empty one in column 0. */
    private static Piece build(Csr a, int from) {
        int[] row = sortByLength(a, from, Blocks.end(from, a.rows()));
        int[] start = starts(a, row);
        int[] column = new int[start[start.length - 1]];
        double[] value = new double[column.length];
        Leftovers leftovers = new Leftovers();
        for (int i = 0; i < row.length; i++) {
            int k = a.start()[row[i]];
            int end = a.start()[row[i] + 1];
            int last = 0;
            for (int at = start[i / GROUP] + i % GROUP; at < start[i / GROUP + 1]; at += GROUP) {
                if (k < end) {
                    last = a.index()[k];
                    value[at] = a.value()[k++];
                }
                column[at] = last;
            }
            for (; k < end && (i == 0 || row[i] != row[i - 1]); k++) {
                leftovers.add(row[i], a.index()[k], a.value()[k]);
            }
        }
        return new Piece(row, start, column, value, leftovers);
    }

    @Override
    public String description() {
        return "grouped";
    }

    @Override
    public long bytes() {
        return Arrays.stream(pieces)
                .mapToLong(p -> 4L * (p.row.length + p.start.length) + 12L * p.value.length + p.leftovers.bytes())
                .sum();
    }

    @Override
    public void multiply(double[] x, double[] y, int from, int to) {
        Piece piece = pieces[from / Blocks.SIZE];
        kernels.grouped(piece.row, piece.start, piece.column, piece.value, x, y);
        piece.leftovers.addProduct(1, x, y);
    }

    @Override
    public Stream<double[]> copies() {
        return Arrays.stream(pieces).flatMap(piece -> Stream.of(piece.value, piece.leftovers.values()));
    }
}
