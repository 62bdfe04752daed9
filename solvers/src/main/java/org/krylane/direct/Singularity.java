package org.krylane.direct;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.krylane.accuracy.ExactResidual;
import org.krylane.accuracy.Witness;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.dense.BlockDiagonal;
import org.krylane.kernels.dense.Front;
import org.krylane.kernels.matrix.Csr;
import org.krylane.operator.Probes;
import org.krylane.ordering.Scaling;
import org.krylane.ranks.RowBlock;

/**
 * Finds out from factors L D M' whether their matrix is singular. Pivot k would vanish under a change of the scaled
 * matrix by about
 *
 * <pre>
 * |d_k| / (||L^-T e_k|| ||M^-T e_k||)
 * </pre>
 *
 * and a few random vectors estimate that for all k at once. A pivot for which it is as small as the factors' own error
 * is a reason to look. Inverse iteration then gives a vector, and only if the {@link Witness} passes it do those pivots
 * become null.
 */
final class Singularity {
    /** With so many, an estimate is fifty times too small once in a million. */
    private static final int PROBES = 8;

    /** Room for that scatter, and for an error of the factors that is ten times what one solve shows. */
    private static final double MARGIN = 500;

    /** What stands for a null pivot while the factors must be regular. */
    private static final double LEAST_PIVOT = Math.ulp(1.0);

    /** A pivot that has cancelled to this size has lost half its digits. */
    private static final double FEW_DIGITS = Math.sqrt(Math.ulp(1.0));

    private static final int REFINEMENTS = 8;

    /** The most suspects that are tried one by one, at some twenty solves each. */
    private static final int MOST_ALONE = 8;

    /** A pivot that is shrunk to this share decides a solve alone. */
    private static final double DOMINANT = 1e-100;

    /** Scale factors that differ by more than this leave room for scalings that differ by more than rounding bears. */
    private static final double UNEVEN = 1 / Math.sqrt(Math.ulp(1.0));

    private final FrontalFactors factors;
    private final Csr a;

    /** The factors of the rows and of the columns, in the matrix's numbering. */
    private final double[][] scales;

    private final List<Pivot> suspects = new ArrayList<>();
    private final boolean hadNullPivots;
    private final double error;
    private final int suspected;
    private final boolean singular;
    private boolean piecemeal;
    private boolean lifted;

    /** A pivot of one row, or the first half of a pair, with its values. */
    private record Pivot(BlockDiagonal d, int k, double diagonal, double coupling, double second) {
        static Pivot of(BlockDiagonal d, int k) {
            return new Pivot(d, k, d.diagonal(k), d.coupling(k), d.coupling(k) == 0 ? 0 : d.diagonal(k + 1));
        }

        double size() {
            return Math.abs(coupling == 0 ? diagonal : coupling);
        }

        void setTo(double share) {
            d.set(k, share * diagonal, share * coupling);
            if (coupling != 0) {
                d.set(k + 1, share * second, 0);
            }
        }
    }

    /** Examines factors in doubles, which are left with a null pivot for each null vector, and with no other. */
    Singularity(FrontalFactors factors, Csr a) {
        this.factors = factors;
        this.a = a;
        scales = new double[][] {factors.scale(0), factors.scale(1)};
        hadNullPivots = liftNullPivots();
        error = measureError();
        findSuspects();
        suspected = suspects.size();
        singular = !suspects.isEmpty() && findsWitness();
        suspects.forEach(pivot -> pivot.setTo(singular ? 0 : 1));
    }

    boolean isSingular() {
        return singular;
    }

    boolean hadNullPivots() {
        return hadNullPivots;
    }

    /** Whether the suspects had to be tried one by one, which may have missed some. */
    boolean isPiecemeal() {
        return piecemeal;
    }

    /** Whether a small pivot of a regular matrix may have kept too few digits for the size of the determinant. */
    boolean blursDeterminant() {
        return !singular && factors.hasSmallPivot() && (suspected > 0 || factors.smallestPivot() < FEW_DIGITS);
    }

    /** Whether the factors are so inexact that they may hide a null vector, or spoil the determinant. */
    boolean isInDoubt() {
        boolean uneven = Math.max(Scaling.spread(scales[0]), Scaling.spread(scales[1])) > UNEVEN;
        boolean unexplained = suspected > (singular ? 1 : 0);
        return (unexplained && uneven) || isInexact();
    }

    /** Whether factors with no witness lack a pivot, or solve with more than rounding error. */
    boolean isInexact() {
        return !singular && (lifted || error > (suspects.isEmpty() ? 1e3 : 1) * Witness.ROUNDING);
    }

    /** A left null vector of a singular matrix, along which b has a share if it has one along any, or else null. */
    double @Nullable [] leftNullVector(double[] b) {
        double[] start = new double[b.length];
        Arrays.setAll(start, row -> scales[0][row] * b[row]);
        double[] left = nullVector(suspects, 1, 1, start);
        suspects.forEach(pivot -> pivot.setTo(0));
        return left;
    }

    private boolean liftNullPivots() {
        boolean any = false;
        for (Front<?> front : factors.fronts()) {
            for (int k = 0; k < front.eliminated(); k++) {
                if (front.d().size(k) < LEAST_PIVOT
                        && front.d().coupling(k) + front.d().coupling(k - 1) == 0) {
                    any |= front.d().isNull(k);
                    lifted = true;
                    front.d().set(k, Math.copySign(LEAST_PIVOT, front.d().diagonal(k)), 0);
                }
            }
        }
        return any;
    }

    private double[] probe() {
        return Probes.random(a.rows(), 5);
    }

    /** The normwise backward error of one solve with the scaled matrix. */
    private double measureError() {
        double[] b = probe();
        double[] x = b.clone();
        solve(x, 0);
        double size = Checks.largest(x);
        Arrays.setAll(x, j -> x[j] * scales[1][j]);
        Arrays.setAll(b, i -> b[i] - scales[0][i] * a.dot(i, x));
        double share = Checks.largest(b) / size;
        return Double.isFinite(share) ? Math.max(share, Math.ulp(1.0)) : Math.ulp(1.0);
    }

    private void findSuspects() {
        double[] left = reach(0);
        double[] right = factors.symbolic().isSymmetric() ? left : reach(1);
        for (Front<?> front : factors.fronts()) {
            BlockDiagonal d = front.d();
            for (int k = 0; k < front.eliminated(); k += d.coupling(k) == 0 ? 1 : 2) {
                double product = left[front.ids(0)[k]] * right[front.ids(1)[d.coupling(k) == 0 ? k : k + 1]];
                if (!(MARGIN * error * product * d.size(k) < 1)) {
                    suspects.add(Pivot.of(d, k));
                }
            }
        }
    }

    /** For each position, an estimate of ||L^-T e_k|| / |d_k|, or on side 1 of the same with M. */
    private double[] reach(int side) {
        double[] norms = new double[factors.symbolic().size()];
        for (int probe = 0; probe < PROBES; probe++) {
            double[] y = factors.solveForward(Probes.random(a.rows(), probe), side);
            Arrays.setAll(norms, k -> norms[k] + y[k] * y[k]); // an entry of a probe has the variance 1 / 3
        }
        Arrays.setAll(norms, k -> Math.sqrt(norms[k] * 3 / PROBES));
        return norms;
    }

    private boolean findsWitness() {
        if (findsWitness(suspects, 1)) {
            return true;
        }
        // A true null vector is easily lost beside others that are only nearly so, so each suspect is tried by itself.
        List<Pivot> innocent = new ArrayList<>();
        List<Pivot> smallest = suspects.stream()
                .sorted(Comparator.comparingDouble(Pivot::size))
                .limit(suspects.size() > 1 ? MOST_ALONE : 0)
                .toList();
        for (Pivot pivot : smallest) {
            suspects.forEach(other -> other.setTo(1));
            if (!findsWitness(List.of(pivot), DOMINANT)) {
                innocent.add(pivot);
            }
        }
        piecemeal = innocent.size() < smallest.size();
        if (piecemeal) {
            innocent.forEach(pivot -> pivot.setTo(1));
            suspects.removeAll(innocent);
        }
        return piecemeal;
    }

    private boolean findsWitness(List<Pivot> pivots, double share) {
        double[] right = probe();
        double[] left = probe();
        double[] checkedRight = nullVector(pivots, share, 0, right);
        double[] checkedLeft = nullVector(pivots, share, 1, left);
        return (checkedRight != null || checkedLeft != null)
                && Witness.hasNoEnergy(
                        RowBlock.alone(a),
                        Objects.requireNonNullElse(checkedLeft, left),
                        Objects.requireNonNullElse(checkedRight, right));
    }

    /**
     * A checked null vector of the matrix, on side 0, or of its transpose. It is found from a start in the scaled
     * units, which the best guess replaces.
     */
    private double @Nullable [] nullVector(List<Pivot> pivots, double share, int side, double[] v) {
        pivots.forEach(pivot -> pivot.setTo(share));
        for (int step : new int[] {1 - side, side}) {
            solve(v, step);
            double size = Checks.largest(v);
            Arrays.setAll(v, i -> v[i] / size);
        }
        double[] units = scales[1 - side];
        Arrays.setAll(v, i -> v[i] * units[i]);
        pivots.forEach(pivot -> pivot.setTo(0));
        RowBlock rows = RowBlock.alone(side == 0 ? a : a.transpose());
        double[] witness = Witness.within(rows, v, i -> units[i]);
        for (int step = 0; witness == null && step < REFINEMENTS; step++) {
            refine(rows.own(), v, side);
            witness = Witness.within(rows, v, i -> units[i]);
        }
        for (int step = 0; witness == null && singular && step < REFINEMENTS; step++) {
            refineExactly(rows, v, side);
            witness = Witness.within(rows, v, i -> units[i]);
        }
        for (int step = 0; witness == null && singular && step < REFINEMENTS; step++) {
            spread(rows.own(), v);
            witness = Witness.within(rows, v, i -> units[i]);
        }
        return witness;
    }

    /**
     * Refinement leaves the rounding errors of all rows in those of the null pivots. A sweep of Kaczmarz's projections,
     * with the least relative change of v, spreads them out again.
     */
    private static void spread(Csr matrix, double[] v) {
        for (int row = 0; row < v.length; row++) {
            double terms = matrix.absoluteDot(row, v);
            double share = terms == 0 ? 0 : matrix.dot(row, v) / terms;
            for (int k = matrix.start()[row]; k < matrix.start()[row + 1]; k++) {
                v[matrix.index()[k]] -= share * Math.signum(matrix.value()[k]) * Math.abs(v[matrix.index()[k]]);
            }
        }
    }

    /**
     * The rows of the null pivots hold only once v itself is accurate, which takes residuals in twice the precision.
     */
    private void refineExactly(RowBlock rows, double[] v, int side) {
        double[] r = new double[v.length];
        ExactResidual.compute(rows, new double[v.length], v, r);
        factors.solve(r, r, side == 1);
        Arrays.setAll(v, i -> v[i] + r[i]);
    }

    /** One step of refinement for A v = 0, on the rows that need it. The suspects' unknowns stay as they are. */
    private void refine(Csr matrix, double[] v, int side) {
        double[] r = matrix.times(v);
        Arrays.setAll(r, i -> Math.abs(r[i]) > Witness.ROUNDING / 8 * matrix.absoluteDot(i, v) ? r[i] : 0);
        factors.solve(r, r, side == 1);
        Arrays.setAll(v, i -> v[i] - r[i]);
    }

    /** Solves in place with the scaled matrix, on side 0, or with its transpose. */
    private void solve(double[] v, int side) {
        Arrays.setAll(v, i -> v[i] / scales[side][i]);
        factors.solve(v, v, side == 1);
        Arrays.setAll(v, i -> v[i] / scales[1 - side][i]);
    }
}
