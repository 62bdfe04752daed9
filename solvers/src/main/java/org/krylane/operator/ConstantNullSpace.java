package org.krylane.operator;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.graph.Components;
import org.krylane.graph.DisjointSets;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Diagonals;
import org.krylane.kernels.matrix.Inspection;
import org.krylane.ranks.Ranks;
import org.krylane.ranks.RowBlock;

/**
 * The connected parts of a matrix whose columns add up to zero, as in a pure Neumann problem, and its empty rows. The
 * mean of a right-hand side over such a part is out of the matrix's reach.
 */
public final class ConstantNullSpace {
    /** A sum that is below this share of its terms' magnitudes is rounding error. */
    public static final double ROUNDING = 8 * Math.ulp(1.0);

    /** For each row, its singular part or -1. */
    private final int[] part;

    private final Ranks ranks;
    /** The left null vectors' entries, where null stands for ones, and the squared norm of each vector. */
    private final double @Nullable [] weights;

    private final double[] sizes;
    private final double[] magnitudes;
    private final double[] means;
    private final Lazy<double[]> combination = Lazy.of(this::combine);

    private ConstantNullSpace(Ranks ranks, int[] part, int count) {
        this(ranks, part, count, null);
    }

    private ConstantNullSpace(Ranks ranks, int[] part, int count, double @Nullable [] weights) {
        this.ranks = ranks;
        this.part = part;
        this.weights = weights;
        sizes = new double[count];
        means = new double[count];
        magnitudes = new double[count];
        for (int row = 0; row < part.length; row++) {
            if (part[row] >= 0) {
                sizes[part[row]] += weight(row) * weight(row);
            }
        }
        ranks.sum(sizes, count);
    }

    /**
     * The same parts in a matrix that gives this one when its rows are multiplied by some factors, or null if the
     * squares of those leave the range of doubles.
     */
    public @Nullable ConstantNullSpace weighted(IntToDoubleFunction factors) {
        double[] entries = IntStream.range(0, part.length).mapToDouble(factors).toArray();
        ConstantNullSpace scaled = new ConstantNullSpace(ranks, part, sizes.length, entries);
        return Arrays.stream(scaled.sizes).allMatch(size -> size > 0 && Double.isFinite(size)) ? scaled : null;
    }

    private double weight(int row) {
        return weights == null ? 1 : weights[row];
    }

    /** Returns the singular parts of a problem, or null when it has none that can be seen. */
    public static @Nullable ConstantNullSpace find(SystemMatrix system) {

        Csr a = system.csr();
        if (system.ranks().areSeveral()) {
            return acrossRanks(system.rows(), system.isSymmetric());
        }
        IntPredicate unbalanced = system.isSymmetric() ? rowsWithSums(system) : columnsWithSums(a);
        if (!system.isComplex()) {
            return find(system, unbalanced);
        }
        ConstantNullSpace sets =
                find(system.complex().comparison(), j -> unbalanced.test(2 * j) || unbalanced.test(2 * j + 1));
        return sets == null ? null : sets.inTwoParts();
    }

    /** The real parts of a complex vector must add up to zero over each set, and so must the imaginary ones. */
    private ConstantNullSpace inTwoParts() {
        int[] both = new int[2 * part.length];
        Arrays.setAll(both, i -> part[i / 2] < 0 ? -1 : 2 * part[i / 2] + i % 2);
        return new ConstantNullSpace(ranks, both, 2 * dimension());
    }

    private static @Nullable ConstantNullSpace find(SystemMatrix system, IntPredicate unbalanced) {
        Csr a = system.csr();
        // The usual cases need no search: every part starts with a sum, or there is only one part.
        if (allUntied(system, a, row -> a.absoluteSum(row) != 0 && unbalanced.test(row))) {
            return null;
        }
        if (a.absoluteSum(0) != 0 && allUntied(system, a, row -> row == 0)) {
            boolean floating = system.team()
                    .all(
                            a.rows(),
                            a.nonzeros(),
                            (from, to) -> IntStream.range(from, to).noneMatch(unbalanced));
            return floating ? new ConstantNullSpace(Ranks.ALONE, new int[a.rows()], 1) : null;
        }
        return search(system, unbalanced);
    }

    private static IntPredicate rowsWithSums(SystemMatrix system) {
        Inspection known = system.structure().inspection();
        return known != null ? known::hasSum : row -> hasRowSum(system.csr(), row);
    }

    private static @Nullable ConstantNullSpace search(SystemMatrix system, IntPredicate unbalanced) {
        RowBlock block = system.rows();
        Csr a = block.own();
        Components components = new Components(a.rows());
        if (system.isSymmetric()) {
            components.joinMutual(block, true, (row, column, entry) -> entry != 0);
        } else {
            components.join(block, row -> true, (row, column, entry) -> true);
        }
        int[] part = new int[a.rows()];
        int[] numbers = new int[components.number(block, part)]; // 0 while unnumbered, and -1 for a regular one
        for (int row = 0; row < a.rows(); row++) {
            numbers[part[row]] = numbers[part[row]] < 0 || unbalanced.test(row) ? -1 : 0;
        }
        int count = 0;
        for (int row = 0; row < a.rows(); row++) {
            if (isEmpty(a, row)) {
                part[row] = count++;
            } else {
                numbers[part[row]] = numbers[part[row]] == 0 ? ++count : numbers[part[row]];
                part[row] = Math.max(-1, numbers[part[row]] - 1);
            }
        }
        return count == 0 ? null : new ConstantNullSpace(Ranks.ALONE, part, count);
    }

    /** Across ranks only the usual case is seen: a symmetric matrix all of whose rows add up to zero. */
    private static @Nullable ConstantNullSpace acrossRanks(RowBlock block, boolean symmetric) {
        boolean balanced = symmetric
                && IntStream.range(0, block.own().rows())
                        .allMatch(row ->
                                Math.abs(block.own().sum(row) + block.remote().sum(row))
                                        <= ROUNDING
                                                * (block.own().absoluteSum(row)
                                                        + block.remote().absoluteSum(row)));
        return block.ranks().all(balanced) && block.globalRows() > 0
                ? new ConstantNullSpace(block.ranks(), new int[block.own().rows()], 1)
                : null;
    }

    /**
     * The sets of rows of some constraints that add up to the zero row, as the continuity equations of a closed region
     * do, or null.
     *
     * @param constraints the rows, with any number of columns
     * @param positions where each of them stands in a vector of {@code size} values
     */
    public static @Nullable ConstantNullSpace ofRows(Csr constraints, int[] positions, int size) {
        Csr columns = constraints
                .filter((row, column) -> constraints.get(row, column) != 0)
                .transpose();
        DisjointSets sets = new DisjointSets(constraints.rows());
        for (int column = 0; column < columns.rows(); column++) {
            for (int k = columns.start()[column] + 1; k < columns.start()[column + 1]; k++) {
                sets.join(columns.index()[k - 1], columns.index()[k]);
            }
        }
        int[] root = sets.roots();
        boolean[] regular = new boolean[root.length];
        IntStream.range(0, columns.rows())
                .filter(column -> hasRowSum(columns, column))
                .forEach(column -> regular[root[columns.index()[columns.start()[column]]]] = true);
        int[] part = new int[size];
        Arrays.fill(part, -1);
        int count = 0;
        for (int row = 0; row < root.length; row++) {
            if (!regular[root[row]]) {
                part[positions[row]] = root[row] == row ? count++ : part[positions[root[row]]];
            }
        }
        return count == 0 ? null : new ConstantNullSpace(Ranks.ALONE, part, count);
    }

    /** Across ranks only the usual case is seen: a symmetric matrix in which all the given rows add up to zero. */
    public static @Nullable ConstantNullSpace ofAllRows(SystemMatrix a, int[] rows, int[] positions, int size) {
        double[] chosen = a.space().newVector();
        Arrays.stream(rows).forEach(row -> chosen[row] = 1);
        double[] sums = a.rows().times(chosen);
        double[] terms = a.rows().magnitudes().times(chosen);
        boolean balanced = IntStream.range(0, sums.length).allMatch(i -> Math.abs(sums[i]) <= ROUNDING * terms[i]);
        int[] part = new int[size];
        Arrays.fill(part, -1);
        Arrays.stream(positions).forEach(position -> part[position] = 0);
        return a.ranks().all(a.isSymmetric() && balanced) ? new ConstantNullSpace(a.ranks(), part, 1) : null;
    }

    private static boolean hasRowSum(Csr a, int row) {
        return Math.abs(a.sum(row)) > ROUNDING * a.absoluteSum(row);
    }

    private static IntPredicate columnsWithSums(Csr a) {
        double[] sums = new double[2 * a.rows()];
        for (int k = 0; k < a.nonzeros(); k++) {
            sums[2 * a.index()[k]] += a.value()[k];
            sums[2 * a.index()[k] + 1] += Math.abs(a.value()[k]);
        }
        return column -> Math.abs(sums[2 * column]) > ROUNDING * sums[2 * column + 1];
    }

    /** Whether a test holds for every row that is tied to no earlier row. Each connected part starts with one. */
    private static boolean allUntied(SystemMatrix system, Csr a, IntPredicate test) {
        // The diagonal just below the main one settles most rows from a tenth of the bytes.
        Diagonals diagonals = system.structure().mostDiagonals();
        int left = diagonals == null ? -1 : diagonals.indexOf(-1);
        double[] links = diagonals == null || left < 0 ? new double[0] : diagonals.values(left);
        int shift = diagonals == null || left < 0 ? 0 : diagonals.shift(left);
        return system.team().all(a.rows(), a.rows(), (from, to) -> {
            for (int row = from; row < to; row++) {
                boolean linked = row > 0 && row < links.length && links[row + shift] != 0;
                if (!linked && !isTied(a, row) && !test.test(row)) {
                    return false;
                }
            }
            return true;
        });
    }

    private static boolean isTied(Csr a, int row) {
        int k = a.start()[row];
        return a.length(row) > 0 && a.index()[k] < row && a.value()[k] != 0;
    }

    public int dimension() {
        return sizes.length;
    }

    /** A combination of the null vectors with unlike factors, which is a null vector only while each of them is. */
    public double[] combination() {
        return combination.get();
    }

    private double[] combine() {
        double[] factors = Probes.random(dimension(), 0);
        return IntStream.range(0, part.length)
                .mapToDouble(row -> part[row] < 0 ? 0 : (2 + factors[part[row]]) * weight(row))
                .toArray();
    }

    /** The largest share of a part's own b that does not add up to zero. */
    public double imbalance(double[] b) {
        sum(b, row -> b[row]);
        double worst = 0;
        for (int p = 0; p < means.length; p++) {
            worst = Math.max(worst, means[p] == 0 ? 0 : Math.abs(means[p]) / magnitudes[p]);
        }
        return worst;
    }

    private void sum(double[] b, IntToDoubleFunction size) {
        Arrays.fill(means, 0);
        Arrays.fill(magnitudes, 0);
        for (int row = 0; row < part.length; row++) {
            if (part[row] >= 0) {
                means[part[row]] += weight(row) * b[row];
                magnitudes[part[row]] += Math.abs(weight(row) * size.applyAsDouble(row));
            }
        }
        ranks.sum(means, means.length);
        ranks.sum(magnitudes, magnitudes.length);
    }

    /**
     * Brings a vector within reach by changing the rows of each part by one share of their sizes, whatever their units.
     */
    public void balance(double[] r, IntToDoubleFunction size) {
        sum(r, size);
        for (int row = 0; row < part.length; row++) {
            if (part[row] >= 0 && magnitudes[part[row]] > 0) {
                r[row] -=
                        means[part[row]] / magnitudes[part[row]] * Math.copySign(size.applyAsDouble(row), weight(row));
            }
        }
    }

    /** Writes b less its mean over each singular part, and returns the norm of what was taken away. */
    public double project(double[] b, double[] reachable) {
        Arrays.fill(means, 0);
        for (int row = 0; row < part.length; row++) {
            if (part[row] >= 0) {
                means[part[row]] += weight(row) * b[row];
            }
        }
        ranks.sum(means, means.length);
        double square = 0;
        for (int p = 0; p < means.length; p++) {
            means[p] /= sizes[p];
            square += sizes[p] * means[p] * means[p];
        }
        for (int row = 0; row < part.length; row++) {
            reachable[row] = part[row] < 0 ? b[row] : b[row] - weight(row) * means[part[row]];
        }
        return Math.sqrt(square);
    }

    /** Adds to y a multiple of each part's sum in the vector that was projected last. */
    public void addSums(double factor, double[] y) {
        for (int row = 0; row < part.length; row++) {
            if (part[row] >= 0) {
                y[row] += factor * means[part[row]] * sizes[part[row]];
            }
        }
    }

    private static boolean isEmpty(Csr a, int row) {
        return a.length(row) == 0 || (a.value()[a.start()[row]] == 0 && a.absoluteSum(row) == 0);
    }
}
