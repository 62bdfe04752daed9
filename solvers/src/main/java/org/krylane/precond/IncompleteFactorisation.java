package org.krylane.precond;

import java.util.function.Function;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.kernels.team.Team;
import org.krylane.operator.Nodes;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.precond.Factorisation.Factors;
import org.krylane.prepared.PreparedInverse;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.Recipe;
import org.krylane.recipe.Settings;
import org.krylane.recipe.UnsuitableMatrixException;

/**
 * Incomplete factorisation with no fill (Meijerink and van der Vorst (1977)). ILU(0) is M = (I + L)(D + U), where L and
 * U have the patterns of A's strict triangles and M(i, j) = A(i, j) wherever A has an entry. It is Gaussian elimination
 * that drops every update outside that pattern.
 *
 * <p>IC(0) is the symmetric case U = D L'. If a pivot has the wrong sign, it starts again on A + s diag(A) with a
 * larger shift s (Manteuffel (1980)). ILU(0) does the same if a pivot overflows. In both, a pivot that cancels to zero
 * is replaced by the matrix's diagonal entry.
 *
 * <p>Use IC(0) for a symmetric positive definite matrix and ILU(0) for any other with a nonzero diagonal, when the
 * system is too small or too easy to repay multigrid. The pivots of an M-matrix need no shift.
 */
public final class IncompleteFactorisation {
    public static final Parameter<Boolean> RENUMBER =
            Parameter.flag("renumber", false, "factor in a breadth-first order if the numbering is scattered");

    public static final Recipe<PreconditionerFactory> ILU0 = PreconditionerFactory.recipe(
            "ilu0",
            "incomplete LU on the matrix's own pattern",
            (system, settings) -> inOrder(system, settings, "ilu0", a -> setUp(a, false)),
            RENUMBER);
    public static final Recipe<PreconditionerFactory> IC0 = PreconditionerFactory.recipe(
            "ic0",
            "incomplete Cholesky on the matrix's own pattern, shifted if need be",
            (system, settings) -> inOrder(system, settings, "ic0", a -> setUp(a, true)),
            RENUMBER);

    /** A pivot below this share of its diagonal entry has cancelled away. */
    private static final double VANISHED = 1e-13;

    private static final double FIRST_SHIFT = 1e-3;
    private static final double LAST_SHIFT = 1e3;

    private final boolean definite;

    /** Whether couplings of the diagonal's sign are moved to the diagonal first. */
    private final boolean lumping;

    private final Factors factors;

    /** The row that is being eliminated. Fill lands here unchecked, and is overwritten before its place is read. */
    private final double[] row;

    /** Where the part of each row's upper triangle begins that later rows still need. */
    private final int[] upperStart;

    private int replaced;

    /** The analysis: the factors have the matrix's own pattern. */
    private IncompleteFactorisation(Csr pattern, boolean definite, boolean lumping) {
        this.definite = definite;
        this.lumping = lumping;
        factors = Factors.onPatternOf(pattern);
        row = new double[pattern.rows()];
        upperStart = new int[pattern.rows()];
    }

    /** Sets some factors up in the order that {@link #RENUMBER} asks for. */
    static Operator inOrder(
            SystemMatrix system, Settings settings, String name, Function<SystemMatrix, Operator> setUp) {
        system.nonzeroDiagonal(name); // so that a refusal names the caller's row
        return settings.get(RENUMBER)
                ? PreparedInverse.renumbered(system, Nodes.consecutive(1, system.size()), (a, nodes) -> setUp.apply(a))
                : setUp.apply(system);
    }

    private static Operator setUp(SystemMatrix system, boolean definite) {
        String name = definite ? "ic0" : "ilu0";
        if (definite && !system.isSymmetric()) {

            throw new UnsuitableMatrixException("ic0 needs a " + system.symmetry() + " matrix; ilu0 takes any");
        }
        return TriangularFactors.of(system, pattern -> {
            IncompleteFactorisation lu = new IncompleteFactorisation(pattern, definite, false);
            return a -> lu.factor(a, a.nonzeroDiagonal(name), name);
        });
    }

    /** The factors of ILU(0) in one matrix: L without its unit diagonal, and U. */
    public static Csr factorsOf(SystemMatrix a) {
        Factorisation.Factors factors =
                new IncompleteFactorisation(a.csr(), false, false).factor(a, a.nonzeroDiagonal("ilu0"), "ilu0");
        Csr upper = CsrAlgebra.sum(a.team(), 1, Csr.ofDiagonal(factors.pivots()), 1, factors.upper());
        return CsrAlgebra.sum(a.team(), 1, factors.lower(), 1, upper);
    }

    /**
     * The factorisation of a multigrid level, where an empty row is no fault: a zero on the diagonal counts as 1. Under
     * strong convection the factors of A itself amplify errors. So without symmetry the positive couplings are moved to
     * the diagonal, which gives an M-matrix with the same row sums, much as upwinding does.
     */
    public static Operator smoother(SystemMatrix level) {
        boolean definite = level.isSymmetric();
        return TriangularFactors.of(level, pattern -> {
            IncompleteFactorisation lu = new IncompleteFactorisation(pattern, definite, !definite);
            return a -> lu.factor(a, a.diagonal(), "the ilu smoother");
        });
    }

    /** The numerical pass, with the first shift that succeeds. */
    private Factors factor(SystemMatrix a, double[] diagonal, String name) {
        double shift = 0;
        for (int failedRow = tryShift(a, diagonal, shift); failedRow >= 0; failedRow = tryShift(a, diagonal, shift)) {
            shift = Math.max(FIRST_SHIFT, 4 * shift);
            if (shift > LAST_SHIFT) {
                throw new UnsuitableMatrixException(name + " finds no usable pivot in " + Checks.row(failedRow));
            }
        }
        if (shift > 0) {
            a.context().note(name + " shifted the diagonal by " + shift + " times itself to keep its pivots");
        }
        if (replaced > 0) {
            a.context().note(name + " shifted " + replaced + " zero pivots back to the matrix's diagonal");
        }
        return factors;
    }

    /** Factors A + shift diag(A). Returns the row in which that fails, or -1. */
    private int tryShift(SystemMatrix system, double[] diagonal, double shift) {
        Team team = system.team();
        Csr a = system.csr();
        Csr lower = factors.lower();
        Csr upper = factors.upper();
        replaced = 0;
        for (int i = 0; i < a.rows(); i++) {
            team.poll(i);
            for (int k = a.start()[i], end = a.start()[i + 1]; k != end; k++) {
                row[a.index()[k]] = a.value()[k];
            }
            double entry = diagonal[i] == 0 ? 1 : diagonal[i];
            row[i] = entry * (1 + shift) + (lumping ? lump(a, i, entry) : 0);
            for (int k = lower.start()[i], end = lower.start()[i + 1]; k != end; k++) {
                lower.value()[k] = eliminate(lower.index()[k], i);
            }
            upperStart[i] = upper.start()[i];
            for (int k = upper.start()[i], end = upper.start()[i + 1]; k != end; k++) {
                upper.value()[k] = row[upper.index()[k]];
            }
            if (!acceptPivot(i, entry)) {
                return i;
            }
        }
        return -1;
    }

    /**
     * Takes the couplings of the diagonal entry's sign out of the row that is being eliminated, and returns their sum.
     */
    private double lump(Csr a, int i, double diagonalEntry) {
        double sum = 0;
        for (int k = a.start()[i]; k < a.start()[i + 1]; k++) {
            if (a.index()[k] != i && a.value()[k] * diagonalEntry > 0) {
                sum += a.value()[k];
                row[a.index()[k]] = 0;
            }
        }
        return sum;
    }

    /** Subtracts row j from row i and returns the multiplier. Under symmetry only the upper triangle needs the work. */
    private double eliminate(int j, int i) {
        int[] index = factors.upper().index();
        double[] value = factors.upper().value();
        int end = factors.upper().start()[j + 1];
        int u = upperStart[j];
        double entry = row[j];
        if (definite) {
            while (u != end && index[u] < i) {
                u++;
            }
            upperStart[j] = u;
            entry = u != end && index[u] == i ? value[u] : 0;
        }
        double multiplier = entry / factors.pivots()[j];
        for (; u != end; u++) {
            row[index[u]] -= multiplier * value[u];
        }
        return multiplier;
    }

    private boolean acceptPivot(int i, double diagonalEntry) {
        double share = row[i] / diagonalEntry;
        boolean vanished = Math.abs(share) < VANISHED;
        factors.pivots()[i] = vanished ? diagonalEntry : row[i];
        replaced += vanished ? 1 : 0;
        return Double.isFinite(share) && (vanished || share > 0 || !definite);
    }
}
