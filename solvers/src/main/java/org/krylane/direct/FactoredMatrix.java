package org.krylane.direct;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.krylane.accuracy.IterativeRefinement;
import org.krylane.accuracy.Judge;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.BlockCsr;
import org.krylane.kernels.matrix.Csr;
import org.krylane.operator.Cancellation;
import org.krylane.operator.Context;
import org.krylane.operator.Description;
import org.krylane.operator.SystemMatrix;
import org.krylane.storage.HeapLimit;

/**
 * A matrix together with its factors, for use with no Krylov method around them. It knows whether the matrix is
 * singular, and gives out no answer that the {@link Judge} has not passed.
 */
public final class FactoredMatrix {

    /** A vector counts as sparse if at most one in so many entries is not zero. With more, it reaches most pivots. */
    private static final int SPARSE = 32;

    private final SparseFactors factors;
    private final Cancellation cancellation;
    private final boolean checked;
    private final IterativeRefinement refinement = new IterativeRefinement();

    /** The matrix, and its transpose. */
    private final List<Side> sides = List.of(new Side(false), new Side(true));

    private final double[][] batch = new double[IterativeRefinement.BATCH][];
    private final double[][] answers = new double[IterativeRefinement.BATCH][];
    private Csr a = Csr.empty(0, 0);
    private boolean factored;
    private boolean precise;

    /** For the pattern of the matrix, and for the diagonal. */
    private final @Nullable SelectedInverse[] selections = new SelectedInverse[2];

    /** Null until the factors have been examined. */
    private @Nullable PivotSummary pivots;

    private final class Side implements IterativeRefinement.Inverse {
        final boolean transposed;

        @Nullable
        Judge judge;

        Side(boolean transposed) {
            this.transposed = transposed;
        }

        Judge judge() {
            if (judge == null) {
                SystemMatrix system = SystemMatrix.of(
                                Context.of(factors.team(), note -> {}), transposed ? a.transpose() : a)
                        .with(Description.NONE.ofParts(factors.parts()));
                system.products().expectFew();
                judge = new Judge(system);
            }
            return judge;
        }

        @Override
        public void applyInPlace(double[][] vectors) {
            factors.solve(vectors, vectors, transposed);
        }
    }

    /** Unless {@code checked}, any finite answer is given out as it is. */
    public FactoredMatrix(SparseFactors factors, Cancellation cancellation, boolean checked) {
        this.checked = checked;
        this.factors = factors;
        this.cancellation = cancellation;
    }

    /** Factors values, which must then stay as they are. */
    public void factor(Csr values) {
        sides.getFirst().judge = values.value() == a.value() ? sides.getFirst().judge : null;
        sides.getLast().judge = null;
        if (sides.getFirst().judge != null) {
            sides.getFirst().judge.system().matrix("refinement").refill();
            sides.getFirst().judge.forget();
        }
        a = values;
        change(() -> factors.factor(values));
    }

    /** Does something to the factors, of which there are none if it throws. */
    private <T> T change(Supplier<T> work) {
        factored = false;
        pivots = null;
        precise = false;
        T result = cancellation.during(() -> HeapLimit.guard("the factorisation", work));
        factored = true;
        return result;
    }

    private void requireFactors() {
        if (!factored) {
            throw new IllegalStateException(
                    "there are no factors: factor has not been called, or its last call was refused or cancelled");
        }
    }

    /** The pivots, of which one is null for each null vector. The first call takes some solves. */
    public PivotSummary pivots() {
        return pivots(false);
    }

    /** The same, with a determinant that is accurate if that is asked for. */
    public PivotSummary pivots(boolean precisely) {
        requireFactors();
        PivotSummary known = pivots != null && (precise || !precisely) ? pivots : change(() -> examine(precisely));
        precise |= precisely;
        pivots = known;
        return known;
    }

    private PivotSummary examine(boolean precisely) {
        Side side = sides.getFirst();
        factors.examine(
                precisely, b -> refinement.refine(side.judge(), side, new double[][] {b}, new double[1][b.length], 1));
        return factors.pivots();
    }

    /** The estimate of ||A||_1 ||A^-1||_1. */
    public double condition() {
        return pivots().zero() > 0 ? Double.POSITIVE_INFINITY : ConditionEstimate.of(a, factors);
    }

    /** The inverse's diagonal, or its entries on the pattern of the matrix. A complex one is given by its real form. */
    public double[] inverse(boolean diagonal) {
        requireInverse();
        return cancellation.during(() -> HeapLimit.guard("the inverse", () -> {
            SelectedInverse known = selections[diagonal ? 1 : 0];
            SelectedInverse selection =
                    known != null ? known : new SelectedInverse(factors.team(), a, diagonal ? diagonalBlocks() : a);
            selections[diagonal ? 1 : 0] = selection;
            return selection.complete(selection.find(a, factors), rows -> solve(rows, rows, true, true));
        }));
    }

    private Csr diagonalBlocks() {
        int parts = factors.parts();
        return BlockCsr.zeros(factors.team(), Csr.ofDiagonal(new double[a.rows() / parts]), parts, parts)
                .entries();
    }

    /** Solves for finite right-hand sides. An x is written only once its answer has been passed. */
    public void solve(double[][] b, double[][] x, boolean transposed) {
        solve(b, x, transposed, checked);
    }

    private void requireInverse() {
        requireFactors();
        if (pivots != null || factors.hasSmallPivot()) {
            requireRegular();
        }
    }

    private void solve(double[][] b, double[][] x, boolean transposed, boolean check) {
        requireInverse();
        for (int from = 0; from < b.length; from += batch.length) {
            int count = Math.min(b.length - from, batch.length);
            System.arraycopy(b, from, batch, 0, count);
            while (!solveBatch(count, sides.get(transposed ? 1 : 0), check)) {
                improve(count);
            }
            for (int v = 0; v < count; v++) {
                System.arraycopy(answers[v], 0, x[from + v], 0, a.rows());
            }
        }
    }

    private boolean solveBatch(int count, Side side, boolean check) {
        for (int v = 0; v < count; v++) {
            answers[v] = answers[v] == null ? new double[a.rows()] : answers[v];
        }
        if (count == 1 && isSparse(batch[0])) {
            factors.solveSparse(batch[0], answers[0], side.transposed);
        } else if (count == 1) {
            factors.solve(batch[0], answers[0], side.transposed);
        } else {
            factors.solve(Arrays.copyOf(batch, count), Arrays.copyOf(answers, count), side.transposed);
        }
        return check ? refinement.refine(side.judge(), side, batch, answers, count) : areFinite(count);
    }

    private static boolean isSparse(double[] b) {
        int allowed = b.length / SPARSE;
        for (int i = 0; i < b.length && allowed >= 0; i++) {
            allowed -= b[i] == 0 ? 0 : 1;
        }
        return allowed >= 0;
    }

    private boolean areFinite(int count) {
        boolean finite = true;
        for (int v = 0; v < count; v++) {
            finite &= Double.isFinite(Checks.largest(answers[v]));
        }
        return finite;
    }

    private void improve(int count) {
        boolean overflow = !areFinite(count);
        boolean improved = change(factors::factorMoreSafely);
        requireRegular();
        if (!improved && overflow) {
            throw new IllegalArgumentException("the solution is too large for doubles; scale b down");
        }
        if (!improved) {
            throw new IllegalStateException("even the most stable factors give no answer that is right to rounding. The"
                    + " cause is unknown, since no null vector was found");
        }
    }

    private void requireRegular() {
        if (pivots().zero() > 0) {
            throw new IllegalStateException("the matrix is singular: rounding leaves " + pivots().zero() + " of its "
                    + a.rows() / factors.parts()
                    + " unknowns without a pivot; fix a value for each, or use Solver, which takes a singular"
                    + " system that has a solution");
        }
        if (factors.lacksAPivot()) {
            throw new IllegalStateException("even the most stable factors have a pivot of exactly zero. The cause is"
                    + " unknown, since no null vector was found");
        }
    }
}
