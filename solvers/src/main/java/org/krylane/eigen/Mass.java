package org.krylane.eigen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.dense.BlockGramSchmidt;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.vector.Space;

/** The matrix M, as the inner product in which eigenvectors are orthonormal. */
final class Mass implements BlockGramSchmidt.InnerProduct {
    /**
     * Entries with six digits may leave a semidefinite matrix with eigenvalues this far below zero, for a unit
     * diagonal.
     */
    static final double ROUGH = 1e-5;

    private final Space space;
    private final @Nullable PencilMatrix m;
    private final List<double[]> images = new ArrayList<>();

    /** The diagonal if M has other entries too, so that x' M x may cancel. */
    private final double @Nullable [] diagonal;

    /** Without a matrix, it is the identity. */
    Mass(Space space, @Nullable PencilMatrix m) {
        this.space = space;
        this.m = m;
        diagonal = m != null && m.hasEntries() && !isDiagonal(m.csr()) ? m.csr().diagonal() : null;
    }

    private static boolean isDiagonal(Csr a) {
        for (int row = 0; row < a.rows(); row++) {
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                if (a.index()[k] != row && a.value()[k] != 0) {
                    return false;
                }
            }
        }
        return true;
    }

    static IllegalArgumentException indefinite(String evidence) {
        return new IllegalArgumentException("M must be positive semidefinite, but " + evidence
                + ". For buckling, where K is the definite one, swap the two and ask for the largest"
                + " eigenvalues, which are the reciprocals");
    }

    /** The matrix, unless it is the identity. */
    @Nullable
    PencilMatrix matrix() {
        return m;
    }

    boolean isIdentity() {
        return m == null;
    }

    boolean isDiagonal() {
        return hasEntries() && diagonal == null;
    }

    boolean hasEntries() {
        return m == null || m.hasEntries();
    }

    int exponent() {
        return m == null ? 0 : m.exponent();
    }

    double norm() {
        return m == null ? 1 : m.norm();
    }

    /** The entries. Those of the identity are made anew. */
    Csr csr() {
        if (m != null) {
            return m.csr();
        }
        double[] ones = space.newVector();
        Arrays.fill(ones, 1);
        return Csr.ofDiagonal(ones);
    }

    /** Refuses a negative minor of order one or two. */
    void checkEntries(Scales scales) {
        if (m == null) {
            return;
        }
        Csr a = m.csr();
        for (int row = 0; row < a.rows(); row++) {
            if (scales.lenientMass(row) < 0) {
                throw indefinite("its diagonal is negative in " + Checks.row(row));
            }
        }
        for (int row = 0; diagonal != null && row < a.rows(); row++) {
            for (int k = a.start()[row]; k < a.start()[row + 1] && a.index()[k] < row; k++) {
                if (a.value()[k] * a.value()[k] > scales.lenientMass(row) * scales.lenientMass(a.index()[k])) {
                    throw indefinite(
                            "an entry in " + Checks.row(row) + " outweighs the diagonal entries of its row and column");
                }
            }
        }
    }

    /** Whether Gershgorin's discs show that M is semidefinite. */
    boolean isDominant() {
        if (m == null || !m.hasEntries()) {
            return m == null;
        }
        for (int row = 0; diagonal != null && row < diagonal.length; row++) {
            if (m.csr().absoluteSum(row) > (2 + ROUGH) * diagonal[row]) {
                return false;
            }
        }
        return true;
    }

    /** Y = M X. */
    void multiply(List<double[]> x, List<double[]> y) {
        if (m != null) {
            m.multiply(x, y);
            return;
        }
        for (int j = 0; j < x.size(); j++) {
            space.copy(x.get(j), y.get(j));
        }
    }

    @Override
    public List<double[]> images(List<double[]> w) {
        if (m == null) {
            return w;
        }
        while (images.size() < w.size()) {
            images.add(space.newVector());
        }
        m.multiply(w, images.subList(0, w.size()));
        return images.subList(0, w.size());
    }

    @Override
    public boolean isPositive(double[] w, double square) {
        double terms = terms(w);
        if (square < -ROUGH * terms && terms > 0) {
            throw indefinite("x' M x is negative for some x");
        }
        return square > PairJudge.ROUNDING * terms;
    }

    /** About the size of the terms that cancel in w' M w, or 0 if none do. */
    double terms(double[] w) {
        if (diagonal == null) {
            return hasEntries() ? 0 : norm() * space.dot(w, w);
        }
        double sum = 0;
        for (int row = 0; row < w.length; row++) {
            sum += diagonal[row] * w[row] * w[row];
        }
        return sum;
    }
}
