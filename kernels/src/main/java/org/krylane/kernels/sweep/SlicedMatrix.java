package org.krylane.kernels.sweep;

import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Groups;
import org.krylane.kernels.team.Team;

/**
 * A symmetric matrix as L + D + U in {@link Slices}, for Gauss-Seidel in floats. The rows of a slice have one colour,
 * so none reads another's unknown. Vectors hold the unknowns in the order of the slices, after one slice of zeros.
 */
public final class SlicedMatrix {
    /** The unknowns of a block stay in the first-level cache, and its colours have rows enough of each length. */
    private static final int ROWS = 8192;

    /** Rows longer than this count as equally long when they are sorted. */
    private static final int LONG = 127;

    /** With more padding than this, as around hubs, scalar loops are faster. */
    private static final double MOST_FILL = 1.8;

    final Subdomains subdomains;
    final Slices[] lower;
    final Slices[] upper;
    final float[] inversePivot;

    /** The place of each row in a vector. */
    final int[] place;

    private final Colouring colouring;
    private final double scale;

    /** Kept from the first new values on. */
    private int @Nullable [] turn;

    /** A subdomain's rows in the order of their places, where -1 is padding, with the entries of each in L and in U. */
    private record Arranged(int[] rows, int[] earlier, int[] later) {
        long padded() {
            long sum = 0;
            for (int first = 0; first < rows.length; first += Slices.WIDTH) {
                int before = 0;
                int after = 0;
                for (int p = first; p < first + Slices.WIDTH; p++) {
                    before = Math.max(before, earlier[p]);
                    after = Math.max(after, later[p]);
                }
                sum += (long) Slices.WIDTH * (before + after);
            }
            return sum;
        }
    }

    private SlicedMatrix(Colouring colouring, Arranged[] parts, int rows, double scale) {
        this.colouring = colouring;
        this.scale = scale;
        subdomains = colouring.subdomains();
        int[] first = new int[parts.length + 1];
        first[0] = Slices.WIDTH;
        for (int s = 0; s < parts.length; s++) {
            first[s + 1] = first[s] + parts[s].rows.length;
        }
        lower = new Slices[parts.length];
        upper = new Slices[parts.length];
        place = new int[rows];
        inversePivot = new float[first[parts.length]];
        subdomains.forEach(s -> {
            lower[s] = Slices.of(parts[s].earlier, first[s], false);
            upper[s] = Slices.of(parts[s].later, first[s], true);
            for (int p = first[s]; p < first[s + 1]; p++) {
                int row = parts[s].rows[p - first[s]];
                if (row >= 0) {
                    place[row] = p;
                }
            }
        });
    }

    /**
     * Slices a matrix, or returns null if that would need much padding.
     *
     * @param scale the factor, a power of two, that brings the entries into the range of floats
     */
    public static @Nullable SlicedMatrix of(Team team, Csr a, double scale) {
        Colouring colouring = new Colouring(team, new Subdomains(team, a, a.nonzeros()), ROWS, false);
        int[] turn = colouring.turns(a);
        Arranged[] parts = new Arranged[colouring.subdomains().count()];
        colouring.subdomains().forEach(s -> parts[s] = arrange(a, colouring, s, turn));
        long padded = Arrays.stream(parts)
                .mapToLong(part -> part.padded() + part.rows.length)
                .sum();
        if (padded > MOST_FILL * a.nonzeros() || padded > Integer.MAX_VALUE / 2) {
            return null;
        }
        SlicedMatrix sliced = new SlicedMatrix(colouring, parts, a.rows(), scale);
        sliced.fill(a, turn);
        return sliced;
    }

    private static Arranged arrange(Csr a, Colouring colouring, int subdomain, int[] turn) {
        Arranged[] blocks = new Arranged[colouring.blocksIn(subdomain)];
        Arrays.setAll(blocks, k -> {
            colouring.team().poll();
            return arrange(a, colouring.first(subdomain, k), colouring.first(subdomain, k + 1), turn);
        });
        return new Arranged(
                join(blocks, Arranged::rows), join(blocks, Arranged::earlier), join(blocks, Arranged::later));
    }

    private static int[] join(Arranged[] blocks, Function<Arranged, int[]> part) {
        int[] all = new int
                [Arrays.stream(blocks).mapToInt(block -> block.rows.length).sum()];
        for (int k = 0, at = 0; k < blocks.length; at += blocks[k++].rows.length) {
            System.arraycopy(part.apply(blocks[k]), 0, all, at, blocks[k].rows.length);
        }
        return all;
    }

    /** By colour, then by the entries in L, and among rows with as many by those in U, up and down in turn. */
    private static Arranged arrange(Csr a, int from, int to, int[] turn) {
        int[] earlier = new int[to - from];
        int[] later = new int[to - from];
        int[] keys = new int[to - from];
        int colours = 0;
        for (int i = 0, row = from; row < to; i++, row++) {
            int before = 0;
            int after = 0;
            for (int k = a.start()[row], end = a.start()[row + 1]; k != end; k++) {
                before += (turn[a.index()[k]] - turn[row]) >>> 31;
                after += (turn[row] - turn[a.index()[k]]) >>> 31;
            }
            earlier[i] = before;
            later[i] = after;
            keys[i] = before % 2 == 0 ? Math.min(after, LONG) : LONG - Math.min(after, LONG);
            colours = Math.max(colours, turn[row] - turn[from] + 1);
        }
        int[] order = Groups.of(keys, LONG + 1).members();
        int[] colour = new int[keys.length];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = earlier[order[i]];
            colour[i] = turn[from + order[i]] - turn[from];
        }
        int[] lanes = Lanes.arrange(colour, colours, keys, Slices.WIDTH);
        Arranged block = new Arranged(new int[lanes.length], new int[lanes.length], new int[lanes.length]);
        for (int p = 0; p < lanes.length; p++) {
            boolean repeated = p > 0 && lanes[p] == lanes[p - 1];
            block.rows[p] = repeated ? -1 : from + order[lanes[p]];
            block.earlier[p] = earlier[order[lanes[p]]];
            block.later[p] = later[order[lanes[p]]];
        }
        return block;
    }

    /** Takes new values on the same pattern, in place. */
    public void refill(Csr a) {
        turn = turn == null ? colouring.turns(a) : turn;
        fill(a, turn);
    }

    private void fill(Csr a, int[] turns) {
        subdomains.forEach(s -> {
            for (int row = subdomains.first(s), end = subdomains.first(s + 1); row < end; row++) {
                colouring.team().poll(row);
                fill(a, row, turns, lower[s], upper[s]);
            }
        });
    }

    private void fill(Csr a, int row, int[] turns, Slices before, Slices after) {
        int inLower = before.entryOf(place[row]);
        int inUpper = after.entryOf(place[row]);
        double diagonal = 0;
        for (int k = a.start()[row], end = a.start()[row + 1]; k != end; k++) {
            int column = a.index()[k];
            if (turns[column] < turns[row]) {
                before.index()[inLower] = place[column];
                before.value()[inLower] = (float) (scale * a.value()[k]);
                inLower += Slices.WIDTH;
            } else if (turns[column] > turns[row]) {
                after.index()[inUpper] = place[column];
                after.value()[inUpper] = (float) (scale * a.value()[k]);
                inUpper += Slices.WIDTH;
            } else if (column == row) {
                diagonal = a.value()[k];
            }
        }
        inversePivot[place[row]] = diagonal == 0 ? 0 : (float) (1 / (scale * diagonal));
    }
}
