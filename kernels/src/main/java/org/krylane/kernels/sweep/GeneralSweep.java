package org.krylane.kernels.sweep;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Blocks;
import org.krylane.kernels.team.Team;

/**
 * A sweep with any pattern, 12 bytes a nonzero. Within each of the {@link Blocks}, rows go by dependency level, and
 * within a level by length, four at a time. That gives four independent sums, and a quarter of the loop ends to
 * predict. Stretches of blocks that do not depend on one another run on different threads. The bits are a {@link
 * RowSweep}'s.
 */
final class GeneralSweep implements Sweep {
    private static final int GROUP = 4;

    /** Rows of this mean length have enough independent products by themselves, and groups would only pad them. */
    private static final int LONG_ROW = 7;

    private final Team team;
    private final boolean forward;

    /** The blocks in the order of the sweep. */
    private final Piece[] pieces;

    /** Places in that order that no dependency crosses, from 0 to the number of blocks. */
    private final int[] cuts;

    private final int parts;
    private final Team.Task sweepShare = this::sweepShare;
    private double[] b = {};
    private double[] x = {};

    /**
     * A block's rows, interleaved. A level's last group repeats a row to fill up. A short row is filled up with zeros,
     * in a column that another row of its group has.
     */
    private record Piece(int[] row, int[] start, int[] column, double[] value, double[] scale) {}

    GeneralSweep(Team team, Csr triangle, double @Nullable [] rowScale, boolean forward) {
        this.team = team;
        this.forward = forward;
        int n = triangle.rows();
        pieces = new Piece[Blocks.count(n)];
        team.split(pieces.length, triangle.nonzeros(), (from, to) -> {
            for (int turn = from; turn < to; turn++) {
                pieces[turn] = arrange(triangle, blockOf(turn, n) * Blocks.SIZE);
            }
        });
        refill(triangle, rowScale);
        cuts = findCuts(triangle);
        parts = team.partsFor((long) n + triangle.nonzeros(), cuts.length - 1);
    }

    /** Whether rows are short, and a sample's levels wide enough for groups. In a band, each row waits for the last. */
    static boolean suits(Csr triangle, boolean forward) {
        if (triangle.nonzeros() >= (long) LONG_ROW * triangle.rows()) {
            return false;
        }
        int from = triangle.rows() / 2 / Blocks.SIZE * Blocks.SIZE;
        int[] level = levels(triangle, from, forward);
        return level.length >= GROUP * (Arrays.stream(level).max().orElse(0) + 1);
    }

    private int blockOf(int turn, int rows) {
        return forward ? turn : Blocks.count(rows) - 1 - turn;
    }

    private static int[] levels(Csr triangle, int from, boolean forward) {
        int[] level = new int[Blocks.end(from, triangle.rows()) - from];
        for (int p = 0; p < level.length; p++) {
            int i = forward ? p : level.length - 1 - p;
            int depth = 0;
            for (int k = triangle.start()[from + i], end = triangle.start()[from + i + 1]; k != end; k++) {
                int j = triangle.index()[k] - from;
                depth = j >= 0 && j < level.length ? Math.max(depth, level[j] + 1) : depth;
            }
            level[i] = depth;
        }
        return level;
    }

    private Piece arrange(Csr triangle, int from) {
        int[] level = levels(triangle, from, forward);
        int[] length = new int[level.length];
        Arrays.setAll(length, i -> triangle.length(from + i));
        int[] row = Lanes.arrange(level, Arrays.stream(level).max().orElse(0) + 1, length, GROUP);
        int[] start = Lanes.starts(row, length, GROUP);
        Arrays.setAll(row, p -> from + row[p]);
        int size = start[start.length - 1];
        return new Piece(row, start, new int[size], new double[size], new double[row.length]);
    }

    @Override
    public void refill(Csr triangle, double @Nullable [] rowScale) {
        team.split(pieces.length, triangle.nonzeros(), (from, to) -> {
            for (int turn = from; turn < to; turn++) {
                fill(pieces[turn], triangle, rowScale);
            }
        });
    }

    private void fill(Piece piece, Csr triangle, double @Nullable [] rowScale) {
        int step = forward ? 1 : -1;
        for (int g = 0; g < piece.start.length - 1; g++) {
            int known = 0;
            for (int p = g * GROUP; p < (g + 1) * GROUP; p++) {
                int i = piece.row[p];
                known = triangle.length(i) > 0 ? triangle.index()[triangle.start()[i]] : known;
            }
            for (int p = g * GROUP; p < (g + 1) * GROUP; p++) {
                int i = piece.row[p];
                piece.scale[p] = rowScale == null ? 1 : rowScale[i];
                int at = piece.start[g] + p % GROUP;
                int k = forward ? triangle.start()[i] : triangle.start()[i + 1] - 1;
                for (int end = at + GROUP * triangle.length(i); at != end; at += GROUP, k += step) {
                    piece.column[at] = triangle.index()[k];
                    piece.value[at] = triangle.value()[k];
                }
                for (; at < piece.start[g + 1]; at += GROUP) {
                    piece.column[at] = known;
                }
            }
        }
    }

    private int[] findCuts(Csr triangle) {
        int n = triangle.rows();
        IntStream.Builder found = IntStream.builder().add(Blocks.count(n));
        int earliest = n; // the first place in the sweep that a row from here on depends on
        for (int turn = Blocks.count(n) - 1; turn > 0; turn--) {
            int from = blockOf(turn, n) * Blocks.SIZE;
            int to = Blocks.end(from, n);
            for (int i = from; i < to; i++) {
                if (triangle.length(i) > 0) {
                    earliest = Math.min(
                            earliest,
                            forward
                                    ? triangle.index()[triangle.start()[i]]
                                    : n - 1 - triangle.index()[triangle.start()[i + 1] - 1]);
                }
            }
            if (earliest >= (forward ? from : n - to)) {
                found.add(turn);
            }
        }
        return found.add(0).build().sorted().toArray();
    }

    @Override
    public String description() {
        return "levels";
    }

    @Override
    public long bytes() {
        return Arrays.stream(pieces)
                .mapToLong(piece -> 12L * piece.value.length + 13L * piece.row.length)
                .sum();
    }

    @Override
    public void solve(double[] b, double[] x) {
        this.b = b;
        this.x = x;
        team.run(parts, sweepShare);
    }

    private void sweepShare(int part, int parts) {
        int to = cuts[Team.share(cuts.length - 1, part + 1, parts)];
        for (int turn = cuts[Team.share(cuts.length - 1, part, parts)]; turn < to; turn++) {
            sweep(pieces[turn], b, x);
        }
    }

    private static void sweep(Piece piece, double[] b, double[] x) {
        int[] row = piece.row;
        int[] column = piece.column;
        double[] value = piece.value;
        for (int p = 0, k = 0; p != row.length; p += GROUP) {
            double s0 = b[row[p]];
            double s1 = b[row[p + 1]];
            double s2 = b[row[p + 2]];
            double s3 = b[row[p + 3]];
            for (int end = piece.start[(p >> 2) + 1]; k != end; k += GROUP) {
                s0 -= value[k] * x[column[k]];
                s1 -= value[k + 1] * x[column[k + 1]];
                s2 -= value[k + 2] * x[column[k + 2]];
                s3 -= value[k + 3] * x[column[k + 3]];
            }
            x[row[p]] = piece.scale[p] * s0;
            x[row[p + 1]] = piece.scale[p + 1] * s1;
            x[row[p + 2]] = piece.scale[p + 2] * s2;
            x[row[p + 3]] = piece.scale[p + 3] * s3;
        }
    }
}
