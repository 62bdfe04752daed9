package org.krylane.kernels.dense;

import static org.krylane.kernels.dense.ColumnKernels.ROWS;

import java.util.Arrays;
import java.util.List;
import org.krylane.kernels.simd.Simd;
import org.krylane.kernels.team.Team;

/**
 * Products of matrices that are lists of columns, as the bases of block methods are. Each column is read from memory
 * once. Sums are taken over segments that depend on the length alone, so any number of threads gives the same bits.
 */
public final class ColumnAlgebra {
    private static final ColumnKernels K = ColumnKernels.BEST;

    /** The least rows of a segment, and the most segments. Each has a matrix of sums of its own. */
    private static final int SEGMENT = 8 * ROWS;

    private static final int SEGMENTS = 64;

    private final Team team;

    /** For each thread, some rows of the second operand. */
    private final double[][] packed;

    public ColumnAlgebra(Team team) {
        this.team = team;
        packed = new double[team.threads()][0];
    }

    /** The columns of V' W. */
    public double[][] dots(List<double[]> v, List<double[]> w) {
        double[][] products = new double[w.size()][v.size()];
        if (v.isEmpty() || w.isEmpty()) {
            return products;
        }
        double[][] padded = padded(v);
        int length = padded[0].length;
        int width = Panels.pad(w.size(), 2);
        double[][] sums = new double[Math.clamp(length / SEGMENT, 1, SEGMENTS)][padded.length * width];
        team.run(team.partsFor((long) length * (v.size() + w.size()), sums.length), (part, parts) -> {
            for (int s = Team.share(sums.length, part, parts); s < Team.share(sums.length, part + 1, parts); s++) {
                int end = rowOf(length, s + 1, sums.length);
                addDots(padded, w, rowOf(length, s, sums.length), end, workspace(part, width), sums[s]);
            }
        });
        for (double[] segment : sums) {
            for (int j = 0; j < w.size(); j++) {
                for (int i = 0; i < v.size(); i++) {
                    products[j][i] += segment[place(i, j, width)];
                }
            }
        }
        return products;
    }

    private static void addDots(double[][] v, List<double[]> w, int from, int to, double[] pack, double[] sums) {
        int width = Panels.pad(w.size(), 2);
        double[] lanes = new double[8 * Simd.LANES];
        for (int row = from, end; row < to; row = end) {
            end = row + Math.min(ROWS, to - row);
            for (int j = 0; j < width; j++) {
                System.arraycopy(w.get(Math.min(j, w.size() - 1)), row, pack, j * ROWS, end - row);
            }
            for (int i = 0; i < v.length; i += 4) {
                for (int j = 0; j < width; j += 2) {
                    K.dots(v, i, row, end, pack, j * ROWS, sums, place(i, j, width), lanes);
                }
            }
        }
    }

    /** Writes the columns of V C, where V has one or more. They may replace columns of V. */
    public void combine(List<double[]> v, double[][] c, List<double[]> out) {
        double[][] padded = padded(v);
        int length = padded[0].length;
        int width = Panels.pad(out.size(), 2);
        double[] tiles = new double[padded.length * width];
        for (int j = 0; j < out.size(); j++) {
            for (int i = 0; i < v.size(); i++) {
                tiles[place(i, j, width)] = c[j][i];
            }
        }
        team.run(team.partsFor((long) length * (v.size() + out.size()), length / ROWS), (part, parts) -> {
            for (int row = rowOf(length, part, parts), to = rowOf(length, part + 1, parts), end; row < to; row = end) {
                end = row + Math.min(ROWS, to - row);
                combineRows(padded, tiles, row, end, workspace(part, width), out);
            }
        });
    }

    private static void combineRows(double[][] v, double[] tiles, int from, int to, double[] pack, List<double[]> out) {
        int width = Panels.pad(out.size(), 2);
        for (int j = 0; j < width; j++) {
            Arrays.fill(pack, j * ROWS, j * ROWS + to - from, 0);
        }
        for (int i = 0; i < v.length; i += 4) {
            for (int j = 0; j < width; j += 2) {
                K.accumulate(v, i, from, to, pack, j * ROWS, tiles, place(i, j, width));
            }
        }
        for (int j = 0; j < out.size(); j++) {
            System.arraycopy(pack, j * ROWS, out.get(j), from, to - from);
        }
    }

    /** The columns of V C, in new arrays. */
    public double[][] times(List<double[]> v, double[][] c) {
        double[][] product = new double[c.length][v.getFirst().length];
        combine(v, c, List.of(product));
        return product;
    }

    /** Where entry (i, j) of a small matrix is among its tiles of four by two. */
    private static int place(int i, int j, int width) {
        return (i & -4) * width + 4 * j + (i & 3);
    }

    /** Where a share of the rows begins. Shares are whole calls of a kernel, so that tails fall on the same rows. */
    private static int rowOf(int length, int share, int shares) {
        return (int) Math.min(length, (long) ROWS * Team.share(Math.ceilDiv(length, ROWS), share, shares));
    }

    /** Repeats the last column up to a multiple of four. */
    private static double[][] padded(List<double[]> v) {
        double[][] padded = v.toArray(new double[Panels.pad(v.size(), 4)][]);
        Arrays.fill(padded, v.size(), padded.length, v.getLast());
        return padded;
    }

    private double[] workspace(int part, int width) {
        if (packed[part].length < width * ROWS) {
            packed[part] = new double[width * ROWS];
        }
        return packed[part];
    }
}
