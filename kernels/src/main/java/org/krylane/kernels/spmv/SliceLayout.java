package org.krylane.kernels.spmv;

import java.util.Arrays;
import java.util.stream.Stream;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Leftovers;
import org.krylane.kernels.simd.Simd;
import org.krylane.kernels.team.Blocks;
import org.krylane.kernels.team.Team;

/**
 * Short diagonals within slices of one vector's rows, with one index for each vector load: 8.5 bytes a nonzero when
 * the runs are full. It suits banded matrices, and grids whose numbering skips the cells of obstacles.
 */
final class SliceLayout implements Layout {
    private static final int L = Simd.LANES;

    /** Measured costs, in nonzeros of a scalar loop. */
    private static final double LOAD_COST = Math.max(1.4, 0.6 + L / 4.0);

    private static final double LEFTOVER_COST = 1.8;

    /** From this many nonzeros a matrix leaves the second-level cache, and the zeros that pad a run cost time too. */
    private static final int CACHED = 100_000;

    /** The bytes for each nonzero beyond which such a matrix gains nothing from slices. */
    private static final int MOST_BYTES = 15;

    private final SpmvKernels kernels;
    private final Piece[] pieces;

    private record Piece(int[] start, int[] column, double[] value, Leftovers leftovers) {}

    SliceLayout(SpmvKernels kernels, Csr a) {
        this.kernels = kernels;
        Tally runs = new Tally(a.columns() + L);
        int[] runOf = new int[a.columns()];
        pieces = new Piece[Blocks.count(a.rows())];
        Arrays.setAll(pieces, block -> build(a, block * Blocks.SIZE, runs, runOf));
    }

    /** The time of a product over a scalar loop's, from a sample of the slices. */
    static double cost(Csr a, int samples) {
        Tally runs = new Tally(a.columns() + L);
        int slices = a.rows() / L;
        long loads = 0;
        long leftovers = 0;
        long nonzeros = 0;
        for (int i = 0; i < Math.min(samples, slices); i++) {
            int first = Team.share(slices, i, Math.min(samples, slices)) * L;
            tally(a, first, runs);
            for (int run = 0; run < runs.size(); run++) {
                if (isWorthLoading(a, runs, runs.key(run))) {
                    loads++;
                } else {
                    leftovers += runs.count(runs.key(run));
                }
            }
            nonzeros += a.start()[first + L] - a.start()[first];
        }
        long bytes = (8L * L + 4) * loads + 16 * leftovers;
        if (nonzeros == 0 || (a.nonzeros() > CACHED && bytes > MOST_BYTES * nonzeros)) {
            return 1;
        }
        return (LOAD_COST * loads + LEFTOVER_COST * leftovers) / nonzeros;
    }

    /** Counts the entries on each run of a slice. A run's key is its first column plus L. */
    private static void tally(Csr a, int first, Tally runs) {
        runs.clear();
        for (int lane = 0; lane < L; lane++) {
            runs.add(a, first + lane, L - lane);
        }
    }

    private static boolean isWorthLoading(Csr a, Tally runs, int key) {
        return runs.count(key) > 1 && key >= L && key <= a.columns();
    }

    private static Piece build(Csr a, int from, Tally runs, int[] runOf) {
        int to = Blocks.end(from, a.rows());
        int[] start = new int[(to - from) / L + 1];
        int[] column = new int[(a.start()[to] - a.start()[from]) / 2];
        double[] value = new double[2 * column.length];
        Leftovers leftovers = new Leftovers();
        int count = 0;
        for (int row = from; row < to; row++) {
            int lane = row % L;
            if (lane == 0 && row + L > to) {
                runs.clear();
            } else if (lane == 0) {
                tally(a, row, runs);
                for (int run = 0; run < runs.size(); run++) {
                    if (isWorthLoading(a, runs, runs.key(run))) {
                        runOf[runs.key(run) - L] = count;
                        column[count++] = runs.key(run) - L;
                    }
                }
                start[(row - from) / L + 1] = count;
                value = value.length < count * L ? Arrays.copyOf(value, 2 * count * L) : value;
            }
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                int first = a.index()[k] - lane;
                if (isWorthLoading(a, runs, first + L)) {
                    value[runOf[first] * L + lane] = a.value()[k];
                } else {
                    leftovers.add(row, a.index()[k], a.value()[k]);
                }
            }
        }
        return new Piece(start, Arrays.copyOf(column, count), Arrays.copyOf(value, count * L), leftovers);
    }

    @Override
    public String description() {
        return "slices";
    }

    @Override
    public long bytes() {
        return Arrays.stream(pieces)
                .mapToLong(p -> 4L * (p.start.length + p.column.length) + 8L * p.value.length + p.leftovers.bytes())
                .sum();
    }

    @Override
    public void multiply(double[] x, double[] y, int from, int to) {
        Piece piece = pieces[from / Blocks.SIZE];
        kernels.slices(piece.start, piece.column, piece.value, x, y, from, to);
        Arrays.fill(y, to - to % L, to, 0);
        piece.leftovers.addProduct(1, x, y);
    }

    @Override
    public Stream<double[]> copies() {
        return Arrays.stream(pieces).flatMap(piece -> Stream.of(piece.value, piece.leftovers.values()));
    }
}
