package org.krylane.kernels.spmv;

import java.util.Arrays;
import java.util.stream.Stream;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Leftovers;
import org.krylane.kernels.team.Blocks;

/**
 * The general layout: a block's rows sorted by length and interleaved in fours, 12 bytes a nonzero. Its loads are
 * scalar. The gain is from four independent sums, and from loop lengths that the processor can predict.
 */
final class GroupedLayout implements Layout {
    private static final int GROUP = 4;

    /** Rows longer than this count as equally long when they are sorted. */
    private static final int LONG_ROW = 255;

    private final Piece[] pieces;

    private record Piece(int[] row, int[] start, int[] column, double[] value, Leftovers leftovers) {}

    GroupedLayout(Csr a) {
        pieces = new Piece[Blocks.count(a.rows())];
        Arrays.setAll(pieces, block -> build(a, block * Blocks.SIZE));
    }

    private static int[] sortByLength(Csr a, int from, int to) {
        int[] next = new int[LONG_ROW + 2];
        for (int row = from; row < to; row++) {
            next[Math.min(a.length(row), LONG_ROW) + 1]++;
        }
        for (int length = 1; length < next.length; length++) {
            next[length] += next[length - 1];
        }
        int[] sorted = new int[Math.ceilDiv(to - from, GROUP) * GROUP];
        for (int row = from; row < to; row++) {
            sorted[next[Math.min(a.length(row), LONG_ROW)]++] = row;
        }
        return sorted;
    }

    private static Piece build(Csr a, int from) {
        int to = Blocks.end(from, a.rows());
        int[] row = sortByLength(a, from, to);
        Arrays.fill(row, to - from, row.length, row[to - from - 1]); // the last group repeats a row to fill up
        int[] start = new int[row.length / GROUP + 1];
        for (int g = 0; g < start.length - 1; g++) {
            int shortest = Integer.MAX_VALUE;
            for (int i = g * GROUP; i < (g + 1) * GROUP; i++) {
                shortest = Math.min(shortest, a.length(row[i]));
            }
            start[g + 1] = start[g] + GROUP * shortest;
        }
        int[] column = new int[start[start.length - 1]];
        double[] value = new double[column.length];
        Leftovers leftovers = new Leftovers();
        for (int i = 0; i < row.length; i++) {
            int k = a.start()[row[i]];
            for (int at = start[i / GROUP] + i % GROUP; at < start[i / GROUP + 1]; at += GROUP, k++) {
                column[at] = a.index()[k];
                value[at] = a.value()[k];
            }
            for (; i < to - from && k < a.start()[row[i] + 1]; k++) {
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
        multiply(piece.row, piece.start, piece.column, piece.value, x, y);
        piece.leftovers.addProduct(1, x, y);
    }

    private static void multiply(int[] row, int[] start, int[] column, double[] value, double[] x, double[] y) {
        int k = 0;
        for (int g = 0; g < start.length - 1; g++) {
            double s0 = 0;
            double s1 = 0;
            double s2 = 0;
            double s3 = 0;
            for (int end = start[g + 1]; k != end; k += GROUP) {
                s0 += value[k] * x[column[k]];
                s1 += value[k + 1] * x[column[k + 1]];
                s2 += value[k + 2] * x[column[k + 2]];
                s3 += value[k + 3] * x[column[k + 3]];
            }
            y[row[GROUP * g]] = s0;
            y[row[GROUP * g + 1]] = s1;
            y[row[GROUP * g + 2]] = s2;
            y[row[GROUP * g + 3]] = s3;
        }
    }

    @Override
    public Stream<double[]> copies() {
        return Arrays.stream(pieces).flatMap(piece -> Stream.of(piece.value, piece.leftovers.values()));
    }
}
