package org.krylane.direct;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.accuracy.ExactResidual;
import org.krylane.direct.column.ColumnFactors;
import org.krylane.direct.column.ColumnInverse;
import org.krylane.direct.column.ColumnSolve;
import org.krylane.direct.column.Remainder;
import org.krylane.kernels.dense.Pivoting;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;
import org.krylane.operator.Probes;
import org.krylane.ordering.FillOrdering;
import org.krylane.ranks.RowBlock;
import org.krylane.recipe.Parameter;

/**
 * A factorisation by the column method, with dense fronts for what that leaves. It is the fastest on a very sparse
 * matrix.
 */
final class StagedFactors {
    /** A pivot that has been looked into is no new reason to look until it has fallen to this share. */
    private static final double FALL = 1e-3;

    /** A small error, and the backward error that a stable elimination leaves. */
    private static final double ACCURATE = 1e-11;

    private static final double STABLE = 1e-13;

    /** The analysis of a remainder takes as long as so many dense multiply-adds for each of its entries. */
    private static final double DENSE_WORK = 500;

    /** Unknowns whose weights lie within this factor count as having one unit. */
    private static final double ALIKE = 100;

    /** Random units do not look alike by chance in so many rows. */
    private static final int FEWEST_ROWS = 64;

    /** The weights of the rows can hide those of the unknowns, but by no more than their own spread. */
    private static final double ALIKE_ROWS = 1e6;

    /** Markowitz's rule trades some growth for less fill. This much costs three digits. */
    private static final double LITTLE_GROWTH = 1e3;

    private final ColumnFactors columns;
    private final boolean symmetric;
    private final List<FrontalFactors> fronts = new ArrayList<>();
    private final ColumnSolve solver;

    /** The values from which the pivots were chosen, until the fronts have been factored for them. */
    private @Nullable Csr planned;

    private boolean chosenForThese;

    /** The size of each pivot, and then of each remainder's smallest, when the matrix was last shown to be regular. */
    private double[] regularSizes = {};

    private StagedFactors(Team team, ColumnFactors columns, Csr a, boolean symmetric) {
        this.columns = columns;
        this.symmetric = symmetric;
        planned = a;
        solver = new ColumnSolve(
                columns, team, (r, vectors, transposed) -> fronts.get(r).solve(vectors, vectors, transposed));
    }

    /** Chooses the pivots of the sparse part and analyses the rest, or returns null if the matrix has no such part. */
    static @Nullable StagedFactors of(
            Team team,
            Csr a,
            Pivoting pivoting,
            boolean repeated,
            BiFunction<Csr, SymbolicFactorisation.Options, FrontalFactors> analyse) {
        ColumnFactors columns = ColumnFactors.of(team, a, pivoting, repeated);
        if (columns == null) {
            return null;
        }
        StagedFactors factors = new StagedFactors(team, columns, a, pivoting != Pivoting.ROWS);
        for (Remainder left : columns.remainders()) {
            double order = left.matrix().rows();
            boolean dense = pivoting.sides() * order * order * order / 6
                    <= DENSE_WORK * left.matrix().nonzeros();
            SymbolicFactorisation.Options options = new SymbolicFactorisation.Options(
                    factors.symmetric, dense ? FillOrdering.DENSE : Parameter.AUTO, true, columns.unitsOf(left));
            factors.fronts.add(analyse.apply(left.matrix(), options).keepingScaling());
        }
        return factors;
    }

    /** Factors values with the pivots that were chosen, and returns false if one of them has gone bad. */
    boolean factor(Csr a) {
        boolean first = planned != null;
        boolean known = planned != null && planned.value() == a.value();
        planned = null;
        chosenForThese = known;
        // Values that were only analysed may have been placeholders.
        if (!known && (first || !columns.refactor(a))) {
            return false;
        }
        for (int i = 0; i < fronts.size(); i++) {
            fronts.get(i).factor(columns.remainders().get(i).matrix());
        }
        return true;
    }

    /** Whether the pivots were chosen for the present values, and not for earlier ones. */
    boolean areFresh() {
        return chosenForThese;
    }

    ColumnSolve solver() {
        return solver;
    }

    /** As {@link SparseFactors#invert}, for the factored pattern. Where the unknowns have alike units, LU's
     * pivots are truly large in their rows, so a small entry in a pivot's place is no sign of a loss. */
    double invert(Team team, Csr g) {
        double least =
                ColumnInverse.write(team, columns, g, (part, r) -> fronts.get(r).invert(part));
        boolean alike =
                !symmetric && g.rows() >= FEWEST_ROWS && columns.spread(1) <= ALIKE && columns.spread(0) <= ALIKE_ROWS;
        return least >= 0 && alike ? 1 : least;
    }

    /** A remainder is scaled by itself, so its pivots count as smaller by what its smallest row has lost. */
    private double size(int k) {
        if (k < columns.pivots()) {
            return columns.size(k);
        }
        int remainder = k - columns.pivots();
        return fronts.get(remainder).smallestPivot() * columns.leastRow(remainder);
    }

    /** A small pivot counts as growth, since the units that made it small can hide the large ones that follow it. */
    boolean showsLittleGrowth() {
        return IntStream.range(0, columns.pivots())
                        .mapToDouble(columns::size)
                        .allMatch(size -> size >= FrontalFactors.SMALL_PIVOT && size <= LITTLE_GROWTH)
                && fronts.stream().allMatch(FrontalFactors::showsLittleGrowth);
    }

    boolean hasCancelledPivot() {
        return columns.hasCancelledPivot();
    }

    /** Whether a pivot is below a size, and has not been looked into. */
    boolean hasPivotBelow(double small) {
        for (int k = 0; k < columns.pivots() + fronts.size(); k++) {
            double size = size(k);
            if (!(size >= small) && !(k < regularSizes.length && size > FALL * regularSizes[k])) {
                return true;
            }
        }
        return false;
    }

    /**
     * Whether so many steps of refinement in twice the precision settle a random system's answer to within a share of
     * it. Only the diagonal blocks take part, since the couplings make no matrix singular.
     */
    boolean showRegular(Csr whole, int steps, double share) {
        Csr a = columns.diagonalBlocks(whole);
        double[] b = probe(a.rows());
        double[] x = new double[b.length];
        double[] change = new double[b.length];
        solver.solveBlocks(b, x);
        double unsettled = nullPivots() == 0 ? 1 : Double.NaN;
        for (int step = 0; step < steps && unsettled >= share; step++) {
            ExactResidual.compute(RowBlock.alone(a), b, x, change);
            solver.solveBlocks(change, change);
            unsettled = largestShare(a, change, x);
            Arrays.setAll(x, i -> x[i] + change[i]);
        }
        if (unsettled < share) {
            regularSizes = new double[columns.pivots() + fronts.size()];
            Arrays.setAll(regularSizes, this::size);
        }
        return unsettled < share;
    }

    private double[] probe(int size) {
        double[] b = Probes.random(size, 5);
        Arrays.setAll(b, row -> b[row] / columns.weight(row));
        return b;
    }

    /**
     * Whether a solve that is not refined has a small error, or else as small a backward error as any factors could
     * give. The determinant is about as accurate as that solve.
     */
    boolean isAccurate(Csr whole) {
        Csr a = columns.diagonalBlocks(whole);
        double[] b = probe(a.rows());
        double[] x = new double[b.length];
        double[] r = new double[b.length];
        solver.solveBlocks(b, x);
        ExactResidual.compute(RowBlock.alone(a), b, x, r);
        if (IntStream.range(0, b.length).allMatch(row -> Math.abs(r[row]) <= STABLE * a.absoluteDot(row, x))) {
            return true;
        }
        solver.solveBlocks(r, r);
        return largestShare(a, r, x) < ACCURATE;
    }

    /**
     * The most that a change adds to the terms of any row, as a share of them. It is NaN once rounding in the terms
     * swamps b, since a residual then no longer shows whether b is in reach.
     */
    private double largestShare(Csr a, double[] change, double[] x) {
        double largest = 0;
        for (int row = 0; row < x.length; row++) {
            double added = 0;
            double terms = 0;
            for (int k = a.start()[row], end = a.start()[row + 1]; k < end; k++) {
                added += Math.abs(a.value()[k] * change[a.index()[k]]);
                terms += Math.abs(a.value()[k] * x[a.index()[k]]);
            }
            largest = Math.max(largest, Math.ulp(1.0) * terms * columns.weight(row) < 1 ? added / terms : Double.NaN);
        }
        return largest;
    }

    /** A symmetric matrix is eliminated on both sides here, but its counts are those of one. */
    double entries() {
        return (symmetric ? (columns.entries() + columns.pivots()) / 2.0 : columns.entries())
                + fronts.stream().mapToDouble(FrontalFactors::entries).sum();
    }

    double work() {
        return columns.work()
                + fronts.stream().mapToDouble(FrontalFactors::work).sum();
    }

    long bytes() {
        return columns.bytes()
                + fronts.stream().mapToLong(FrontalFactors::bytes).sum();
    }

    boolean isInFloats() {
        boolean any = false;
        for (int i = 0; i < fronts.size(); i++) {
            any |= fronts.get(i).isInFloats();
        }
        return any;
    }

    int nullPivots() {
        return fronts.stream().mapToInt(FrontalFactors::nullPivots).sum();
    }

    /** That of the largest remainder follows the column method's own. */
    String ordering() {
        return fronts.stream()
                .max(Comparator.comparingDouble(FrontalFactors::work))
                .map(factors -> "markowitz, then " + factors.symbolic().ordering())
                .orElse("markowitz");
    }

    PivotSummary pivots(int size) {
        return PivotSummary.of(
                columns, fronts.stream().map(FrontalFactors::pivots).toList(), size);
    }
}
