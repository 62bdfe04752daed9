package org.krylane.ranks;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.RowList;
import org.krylane.kernels.team.Team;

/**
 * One rank's consecutive rows of a square matrix.
 *
 * @param firsts where each rank's rows begin, and then the number of rows
 * @param own the entries in this rank's own columns, numbered from 0
 * @param remote the other entries, with a column for each ghost
 * @param border the rows that have such entries
 * @param ghosts the global numbers of those columns, which ascend
 */
public record RowBlock(Ranks ranks, long[] firsts, Csr own, Csr remote, int[] border, long[] ghosts, Halo halo) {
    private static final double[] NO_GHOSTS = {};

    /** A matrix that one process holds whole. */
    public static RowBlock alone(Csr a) {
        return new RowBlock(
                Ranks.ALONE, new long[] {0, a.rows()}, a, Csr.empty(a.rows(), 0), new int[0], new long[0], new Halo());
    }

    public static RowBlock of(Ranks ranks, long[] firsts, Csr own, Csr remote, long[] ghosts) {
        int[] border = IntStream.range(0, remote.rows())
                .filter(row -> remote.length(row) > 0)
                .toArray();
        return new RowBlock(ranks, firsts, own, remote, border, ghosts, new Halo(ranks, firsts, ghosts));
    }

    /** Splits rows whose k-th entry is in global column {@code column(k)}. They may be unsorted, with repeats. */
    public static RowBlock split(Ranks ranks, long[] firsts, int[] start, IntToLongFunction column, double[] value) {
        int rows = start.length - 1;
        Span mine = new Span(firsts[ranks.rank()], firsts[ranks.rank() + 1]);
        long[] outside = IntStream.range(0, start[rows])
                .mapToLong(column)
                .filter(j -> !mine.contains(j))
                .toArray();
        long[] ghosts = distinct(outside);
        Csr own = Csr.assemble(Team.SERIAL, rows, rows, start[rows] - outside.length, (row, sum) -> {
            for (int k = start[row]; k < start[row + 1]; k++) {
                if (mine.contains(column.applyAsLong(k))) {
                    sum.add((int) (column.applyAsLong(k) - mine.first()), value[k]);
                }
            }
        });
        Csr remote = Csr.assemble(Team.SERIAL, rows, ghosts.length, outside.length, (row, sum) -> {
            for (int k = start[row]; k < start[row + 1]; k++) {
                if (!mine.contains(column.applyAsLong(k))) {
                    sum.add(Arrays.binarySearch(ghosts, column.applyAsLong(k)), value[k]);
                }
            }
        });
        return of(ranks, firsts, own, remote, ghosts);
    }

    /** The same for rows that are each given as pairs of a global column and a value. */
    public static RowBlock ofEntries(Ranks ranks, long[] firsts, double[][] rows) {
        int[] start = new int[rows.length + 1];
        for (int row = 0; row < rows.length; row++) {
            start[row + 1] = Math.addExact(start[row], rows[row].length / 2);
        }
        long[] columns = new long[start[rows.length]];
        double[] values = new double[columns.length];
        for (int row = 0; row < rows.length; row++) {
            for (int k = start[row], at = 0; k < start[row + 1]; k++, at += 2) {
                columns[k] = (long) rows[row][at];
                values[k] = rows[row][at + 1];
            }
        }
        return split(ranks, firsts, start, k -> columns[k], values);
    }

    /** Sorts the numbers and returns each once. */
    public static long[] distinct(long[] numbers) {
        Arrays.sort(numbers);
        long[] once = new long[numbers.length];
        int count = 0;
        for (long number : numbers) {
            if (count == 0 || number != once[count - 1]) {
                once[count++] = number;
            }
        }
        return Arrays.copyOf(once, count);
    }

    public Span span() {
        return new Span(firsts[ranks.rank()], firsts[ranks.rank() + 1]);
    }

    public long globalRows() {
        return firsts[ranks.size()];
    }

    public long globalNonzeros() {
        return (long) ranks.sum((double) own.nonzeros() + remote.nonzeros());
    }

    /** The values that other ranks hold of a vector, for each ghost. On one rank this allocates nothing. */
    public double[] ghostsOf(double[] x) {
        return ranks.areSeveral() ? halo.fetch(row -> x[row]) : NO_GHOSTS;
    }

    /** The same for a formula. */
    public double[] ghostsOf(IntToDoubleFunction valueOf) {
        return ranks.areSeveral() ? halo.fetch(valueOf) : NO_GHOSTS;
    }

    /** A row of A x, given the ghosts of x. */
    public double dot(int row, double[] x, double[] ghostX) {
        return own.dot(row, x) + remote.dot(row, ghostX);
    }

    /** The same for |A| |x|. */
    public double absoluteDot(int row, double[] x, double[] ghostX) {
        return own.absoluteDot(row, x) + remote.absoluteDot(row, ghostX);
    }

    /** This rank's share of A x, by the plain loop. */
    public double[] times(double[] x) {
        double[] y = own.times(x);
        double[] far = ghostsOf(x);
        Arrays.setAll(y, row -> y[row] + remote.dot(row, far));
        return y;
    }

    public RowBlock scaled(double factor) {
        return withValues(own.scaled(factor), remote.scaled(factor));
    }

    public RowBlock magnitudes() {
        return withValues(own.magnitudes(), remote.magnitudes());
    }

    /** Whether another has the same rows, and stores just the same entries in them. */
    public boolean hasPatternOf(RowBlock other) {
        return Arrays.equals(firsts, other.firsts)
                && Arrays.equals(ghosts, other.ghosts)
                && own.hasPatternOf(other.own)
                && remote.hasPatternOf(other.remote);
    }

    /** The same rows of the transpose. All ranks call this together. */
    public RowBlock transpose() {
        return ranks.areSeveral()
                ? new DistributedCsr(ranks, extended().transpose(), firsts, new long[0]).sumOverRanks(halo)
                : withOwn(own.transpose());
    }

    public RowBlock withOwn(Csr changed) {
        return withValues(changed, remote);
    }

    /** The same rows with other entries. The remote ones must keep their pattern. */
    public RowBlock withValues(Csr newOwn, Csr newRemote) {
        return new RowBlock(ranks, firsts, newOwn, newRemote, border, ghosts, halo);
    }

    /** Receives an entry by its local row and its distance from the diagonal. */
    public interface Entry {
        void accept(int row, long offset, double value);
    }

    public void forEachRemote(Entry entry) {
        long first = span().first();
        for (int row : border) {
            for (int k = remote.start()[row]; k < remote.start()[row + 1]; k++) {
                entry.accept(row, ghosts[remote.index()[k]] - first - row, remote.value()[k]);
            }
        }
    }

    /** Whether the entries between ranks mirror each other: they then cancel under a random antisymmetric weight. */
    public boolean isRemoteSymmetric(double tolerance) {
        double[] sums = new double[2];
        long first = span().first();
        forEachRemote((row, offset, value) -> {
            long low = first + row + Math.min(0, offset);
            double term = value
                    * Long.signum(offset)
                    * (new SplittableRandom(low * globalRows() + Math.abs(offset)).nextDouble() - 0.5);
            sums[0] += term;
            sums[1] += Math.abs(term);
        });
        ranks.sum(sums, sums.length);
        return Math.abs(sums[0]) <= tolerance * sums[1];
    }

    /** A row as pairs of a global column and a value, with the columns ascending. */
    public double[] entries(int row) {
        double[] pairs = new double[2 * (own.length(row) + remote.length(row))];
        long first = firsts[ranks.rank()];
        int k = own.start()[row];
        int g = remote.start()[row];
        for (int at = 0; at < pairs.length; at += 2) {
            boolean ghost =
                    k == own.start()[row + 1] || (g < remote.start()[row + 1] && ghosts[remote.index()[g]] < first);
            pairs[at] = (double) (ghost ? ghosts[remote.index()[g]] : first + own.index()[k]);
            pairs[at + 1] = ghost ? remote.value()[g++] : own.value()[k++];
        }
        return pairs;
    }

    /** This rank's rows as one matrix, in which the ghosts' columns follow its own. */
    public Csr extended() {
        if (ghosts.length == 0) {
            return own;
        }
        RowList rows = new RowList(own.rows(), (long) own.nonzeros() + remote.nonzeros());
        for (int row = 0; row < own.rows(); row++) {
            for (int k = own.start()[row]; k < own.start()[row + 1]; k++) {
                rows.add(own.index()[k], own.value()[k]);
            }
            for (int k = remote.start()[row]; k < remote.start()[row + 1]; k++) {
                rows.add(own.columns() + remote.index()[k], remote.value()[k]);
            }
            rows.endRow();
        }
        return RowList.join(own.columns() + ghosts.length, rows);
    }

    /** This rank's rows with their global columns, which must be few enough for an int. */
    public Csr withGlobalColumns() {
        if (globalRows() >= RowList.MAX_ENTRIES) {
            throw new IllegalArgumentException("the matrix has " + globalRows() + " rows, too many for 32-bit indices");
        }
        RowList rows = new RowList(own.rows(), (long) own.nonzeros() + remote.nonzeros());
        for (int row = 0; row < own.rows(); row++) {
            double[] pairs = entries(row);
            for (int at = 0; at < pairs.length; at += 2) {
                rows.add((int) pairs[at], pairs[at + 1]);
            }
            rows.endRow();
        }
        return RowList.join((int) globalRows(), rows);
    }

    /** The whole matrix: on all ranks, or on the first only and with no rows elsewhere. */
    public Csr gather(boolean everywhere) {
        Csr mine = withGlobalColumns();
        double[] lengths = ranks.gather(
                IntStream.range(0, mine.rows()).mapToDouble(mine::length).toArray(), everywhere);
        double[] columns =
                ranks.gather(Arrays.stream(mine.index()).asDoubleStream().toArray(), everywhere);
        int[] start = new int[lengths.length + 1];
        for (int row = 0; row < lengths.length; row++) {
            start[row + 1] = start[row] + (int) lengths[row];
        }
        return new Csr(
                lengths.length,
                lengths.length,
                start,
                Arrays.stream(columns).mapToInt(j -> (int) j).toArray(),
                ranks.gather(mine.value(), everywhere));
    }
}
