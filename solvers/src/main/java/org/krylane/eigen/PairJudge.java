package org.krylane.eigen;

import java.util.Arrays;
import java.util.List;
import org.krylane.eigen.Eigenpair.Grade;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Blocks;
import org.krylane.kernels.vector.Space;

/**
 * Decides from K, M and x alone whether x is an eigenvector. The test is
 *
 * <pre>
 * ||K x - lambda M x|| &lt;= tol |lambda| ||M x||
 * </pre>
 *
 * both as it stands and with each row in its own unit, so that none hides behind larger ones. No residual can get far
 * below the rounding of its terms, |K| |x| + |lambda| |M| |x|. That is the floor for an eigenvalue that is zero.
 */
final class PairJudge {
    private static final double EPSILON = Math.ulp(1.0);

    /** The share of its terms that a residual reaches, with room for the errors of x itself. */
    static final double ROUNDING = 32 * EPSILON;

    /** The same for a zero eigenvalue. It is often repeated, and the last vector takes on the errors of the others. */
    static final double FLOOR = 8 * ROUNDING;

    /** An eigenvalue counts as zero below this share of the terms, since entries of six digits do not fix its sign. */
    static final double ZERO = 1e-6;

    /** The two norms differ by up to this on problems that hide nothing. */
    private static final double SLACK = 100;

    /** A row of this many entries has twice the rounding error of a short one. */
    private static final double LONG_ROW = 256;

    private final Pencil pencil;
    private final Space space;
    private final double tolerance;
    private final Blocks blocks;
    private final double[] kx;
    private final double[] mx;
    private final double[] kTerms;
    private final double[] mTerms;
    private final double[] sizes;

    private double neighbour;

    /** The norms of the residual, of M x and of the terms. */
    private record Norms(double residual, double mass, double terms) {}

    PairJudge(Pencil pencil, double tolerance) {
        this.pencil = pencil;
        this.tolerance = tolerance;
        space = pencil.space;
        blocks = pencil.scales == null
                ? Blocks.uniform(pencil.team(), space.size(), 2)
                : Blocks.balanced(pencil.team(), pencil.scales.k().start());
        kx = space.newVector();
        mx = space.newVector();
        kTerms = space.newVector();
        mTerms = space.newVector();
        sizes = space.newVector();
    }

    double tolerance() {
        return tolerance;
    }

    /**
     * Says how large the eigenvalues are with whose vectors the next ones have been combined. That leaves them errors
     * of some epsilons of it, whatever their own terms are.
     */
    void expectNoiseFrom(double value) {
        neighbour = Math.abs(value);
    }

    Eigenpair judge(double[] x) {
        multiply(x);
        double value = space.dot(x, kx) / space.dot(x, mx);
        Arrays.setAll(sizes, row -> Math.abs(x[row]));
        double energy = combine(value, space.dot(sizes, kTerms) / 8, x);
        Arrays.fill(sizes, 1);
        Norms plain = norms();
        if (pencil.scales != null) {
            pencil.scales.weigh(Math.max(Math.abs(value), neighbour), sizes);
        }
        Norms scaled = norms();
        Grade grade = grade(Math.abs(value), plain, scaled);
        double size = Math.abs(value) * plain.mass;
        double floor = grade != Grade.CONVERGED && size <= ZERO * plain.terms
                ? FLOOR * plain.terms / Math.max(tolerance, FLOOR)
                : 0;
        return new Eigenpair(
                value,
                x,
                plain.residual == 0 ? 0 : plain.residual / Math.max(size, floor),
                grade,
                Math.max(grade == Grade.CONVERGED ? tolerance * Math.abs(value) : 0, EPSILON * energy),
                2 * Math.min(plain.residual / plain.mass, scaled.residual / scaled.mass) + ROUNDING / 2 * energy);
    }

    private Grade grade(double size, Norms plain, Norms scaled) {
        boolean balanced = scaled.residual <= Math.max(FLOOR * scaled.terms, SLACK * tolerance * size * scaled.mass);
        if (balanced && plain.residual <= tolerance * size * plain.mass) {
            return Grade.CONVERGED;
        }
        boolean rounded = balanced && plain.residual <= FLOOR * plain.terms;
        if (rounded && size * plain.mass <= ZERO * plain.terms && tolerance >= FLOOR) {
            return Grade.FLOORED;
        }
        boolean settled =
                (balanced && plain.residual <= ROUNDING * plain.terms) || scaled.residual <= ROUNDING * scaled.terms;
        return settled ? Grade.ROUNDED : Grade.ROUGH;
    }

    /** Writes the residual of the vector that was judged last. */
    void copyResidual(double[] r) {
        space.copy(kx, r);
    }

    private void multiply(double[] x) {
        Scales scales = pencil.scales;
        if (scales != null) {
            blocks.run((from, to) -> {
                multiply(scales.k(), x, kx, kTerms, from, to);
                multiply(scales.m(), x, mx, mTerms, from, to);
                for (int row = from; row < to; row++) { // a row of zeros has no terms to measure its x by
                    kTerms[row] = kTerms[row] == 0 && scales.k().largest(row) == 0
                            ? scales.typical() * mTerms[row]
                            : kTerms[row];
                }
            });
            return;
        }
        pencil.stiffness.multiply(List.of(x), List.of(kx));
        pencil.mass.multiply(List.of(x), List.of(mx));
        Arrays.setAll(mTerms, row -> Math.abs(x[row]));
        space.scale(pencil.stiffness.norm(), mTerms, kTerms);
        space.scale(pencil.mass.norm(), mTerms, mTerms);
    }

    private static void multiply(Csr a, double[] x, double[] product, double[] terms, int from, int to) {
        int[] index = a.index();
        double[] value = a.value();
        for (int row = from; row < to; row++) {
            double sum = 0;
            double sizes = 0;
            for (int k = a.start()[row], end = a.start()[row + 1]; k != end; k++) {
                double term = value[k] * x[index[k]];
                sum += term;
                sizes += Math.abs(term);
            }
            product[row] = sum;
            terms[row] = sizes * (1 + a.length(row) / LONG_ROW);
        }
    }

    /**
     * Turns K x into the residual, and its terms into those of the residual. Returns |x|' times those. Rounding in
     * stiff rows also moves the value, by some epsilons of {@code doubt}, and that shows in the soft rows.
     */
    private double combine(double value, double doubt, double[] x) {
        return blocks.sum((from, to) -> {
            double energy = 0;
            for (int row = from; row < to; row++) {
                kx[row] -= value * mx[row];
                kTerms[row] += Math.max(Math.abs(value), neighbour) * mTerms[row];
                energy += Math.abs(x[row]) * kTerms[row];
                kTerms[row] += doubt * Math.abs(mx[row]);
            }
            return energy;
        });
    }

    /** The norms in which each row is divided by the root of its size. A row without a size is left out. */
    private Norms norms() {
        double residual = 0;
        double mass = 0;
        double terms = 0;
        for (int row = 0; row < sizes.length; row++) {
            double weight = sizes[row] > 0 ? 1 / sizes[row] : 0;
            residual += weight * kx[row] * kx[row];
            mass += weight * mx[row] * mx[row];
            terms += weight * kTerms[row] * kTerms[row];
        }
        return new Norms(Math.sqrt(residual), Math.sqrt(mass), Math.sqrt(terms));
    }
}
