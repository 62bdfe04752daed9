package org.krylane;

import java.util.Arrays;
import java.util.List;
import org.krylane.Factorisation.Kind;
import org.krylane.direct.FactoredMatrix;
import org.krylane.direct.SparseFactors;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.dense.Pivoting;
import org.krylane.kernels.matrix.ComplexCsr;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.ComplexSpace;
import org.krylane.operator.Cancellation;
import org.krylane.operator.SystemMatrix;
import org.krylane.storage.HeapLimit;

/**
 * What a {@link Factorisation} does once its caller has been let in: it checks values and vectors, and hands them on.
 */
final class FactorisationCore {
    /** The matrix, or the real form of a complex one. */
    final Csr analysed;

    final GivenValues given;
    final Kind kind;
    final SparseFactors factors;
    final FactoredMatrix matrix;
    private final Cancellation cancellation;
    private final double[][] oneB = new double[1][];
    private final double[][] oneX = new double[1][];
    private double[] copied = {};
    private boolean orderInDoubt;

    /** The matrix that a solve is with. */
    enum Form {
        PLAIN,
        TRANSPOSED,
        CONJUGATE_TRANSPOSED
    }

    FactorisationCore(
            Team team,
            Cancellation cancellation,
            Csr a,
            GivenValues given,
            Kind asked,
            SparseFactors.Request request,
            boolean checked) {
        this.cancellation = cancellation;
        this.given = given;
        analysed = a;
        boolean suits = suits(asked, a);
        kind = asked != Kind.AUTO ? asked : suits ? Kind.LDLT : Kind.LU;
        if (asked != Kind.AUTO && !suits) {
            throw new IllegalArgumentException(
                    kind + " needs a " + needed() + " matrix, with both triangles; LU takes any");
        }
        Pivoting pivoting = kind == Kind.LU ? Pivoting.ROWS : kind == Kind.LDLT ? Pivoting.SYMMETRIC : Pivoting.NONE;
        factors = cancellation.during(() -> HeapLimit.guard(
                "the analysis", () -> new SparseFactors(kind.name(), team, a, given.isComplex(), pivoting, request)));
        matrix = new FactoredMatrix(factors, cancellation, checked);
    }

    /** Whether a matrix has the symmetry that a kind needs, where {@link Kind#AUTO} asks as {@link Kind#LDLT} does. */
    private boolean suits(Kind wanted, Csr a) {
        return wanted == Kind.LU
                || a.isSymmetric(SystemMatrix.SYMMETRY_TOLERANCE)
                || (given.isComplex()
                        && wanted != Kind.CHOLESKY
                        && ComplexCsr.ofRealForm(a).isSymmetric(SystemMatrix.SYMMETRY_TOLERANCE));
    }

    private String needed() {
        return !given.isComplex() ? "symmetric" : kind == Kind.CHOLESKY ? "Hermitian" : "symmetric or Hermitian";
    }

    List<String> notes() {
        return orderInDoubt ? List.of(given.warning()) : List.of();
    }

    /** Factors values as the solvers store them. Unless they are copied, they must never change. */
    void factor(double[] values, boolean copy, boolean doubtful) {
        if (copy) {
            Checks.newValues(analysed, values);
        }
        if (!suits(kind, analysed.withValues(values))) {
            throw new IllegalArgumentException("the new values are not " + needed() + ", as " + kind
                    + " needs; analyse with the kind LU to take any");
        }
        if (copy) {
            copied = copied.length == values.length ? copied : new double[values.length];
            System.arraycopy(values, 0, copied, 0, copied.length);
        }
        orderInDoubt = doubtful;
        matrix.factor(analysed.withValues(copy ? copied : values));
    }

    void solve(double[] b, double[] x, Form form) {
        given.checkComplex("b", b);
        given.checkComplex("x", x);
        RightHandSides.check(analysed.rows(), "b", b, "x", x);
        oneB[0] = b;
        oneX[0] = x;
        solveChecked(oneB, oneX, form);
    }

    void solve(double[][] b, double[][] x, Form form) {
        Arrays.stream(b).forEach(vector -> given.checkComplex("a right-hand side", vector));
        RightHandSides.check(analysed.rows(), b, x);
        cancellation.during(() -> {
            solveChecked(b, x, form);
            return x;
        });
    }

    /** The factors know the conjugate transpose, which is the plain one for conjugated vectors. */
    private void solveChecked(double[][] b, double[][] x, Form form) {
        if (form != Form.TRANSPOSED || !given.isComplex()) {
            matrix.solve(b, x, form != Form.PLAIN);
            return;
        }
        for (int v = 0; v < b.length; v++) {
            double[][] both = {ComplexSpace.conjugate(b[v], new double[b[v].length])};
            matrix.solve(both, both, true);
            ComplexSpace.conjugate(both[0], x[v]);
        }
    }

    /** Refuses a question that has an answer only where the eigenvalues, or at least the entries, are real. */
    void requireRealPivots(String question, String instead) {
        if (given.isComplex() && !factors.isSymmetric()) {
            throw new IllegalStateException(
                    "a complex matrix has " + question + " only if it is factored as Hermitian" + instead);
        }
    }

    /** The diagonal of the inverse, with as many parts to an entry as the matrix has. */
    double[] inverseDiagonal() {
        double[] blocks = matrix.inverse(true);
        if (!given.isComplex()) {
            return blocks;
        }
        double[] diagonal = new double[analysed.rows()];
        Arrays.setAll(diagonal, i -> blocks[2 * i]); // the first column of each block
        return diagonal;
    }
}
