package org.krylane.eigen;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.kernels.matrix.PermutedTranspose;
import org.krylane.kernels.multivector.Interleaving;
import org.krylane.kernels.vector.Multivector;
import org.krylane.kernels.vector.Space;
import org.krylane.krylov.Spectrum;
import org.krylane.operator.CallerOperator;
import org.krylane.operator.Context;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.MatrixFree;
import org.krylane.operator.Normalisation;
import org.krylane.operator.Operator;
import org.krylane.operator.Probes;
import org.krylane.operator.SystemMatrix;
import org.krylane.ranks.Ranks;

/** K or M: a symmetric matrix or operator, times an even power of two that keeps squares and products in range. */
public final class PencilMatrix {
    /** A matrix within this power of two of 1 is used as it is, which saves a copy. */
    private static final int SAFE_EXPONENT = 60;

    /** Power iteration comes within a small factor of the norm in so many steps. */
    private static final int POWER_STEPS = 8;

    private final String name;
    private final LinearSystem system;
    private final int exponent;
    private double norm = Double.NaN;
    private @Nullable Interleaving interleaving;
    private @Nullable PencilMatrix lender;

    private PencilMatrix(String name, LinearSystem system, int exponent) {
        this.name = name;
        this.system = system;
        this.exponent = exponent;
        if (system instanceof SystemMatrix a) {
            a.products().expectFew(); // most products are with blocks
        }
    }

    /**
     * A stored matrix, whose largest magnitude is known.
     *
     * @throws IllegalArgumentException if it is not symmetric
     */
    public static PencilMatrix of(String name, Context context, Csr a, double largest) {
        int exponent = isSafe(largest)
                ? 0
                : even(Normalisation.exponent(largest, () -> Normalisation.smallest(Ranks.ALONE, a.value())));
        Csr scaled = exponent == 0 ? a : a.scaled(Math.scalb(1.0, exponent));
        // Mirror images that differ by more than the rounding of a product would keep the residuals from falling.
        if (scaled.rows() > 0 && !scaled.isSymmetricByProbe(PairJudge.FLOOR)) {
            if (!scaled.isSymmetric(SystemMatrix.SYMMETRY_TOLERANCE)) {
                throw new IllegalArgumentException(name + " is not symmetric: " + worstAsymmetry(a)
                        + ". Give both triangles; unsymmetric eigenproblems are not supported");
            }
            scaled = CsrAlgebra.sum(context.team(), 0.5, scaled, 0.5, scaled.transpose());
        }
        return new PencilMatrix(name, SystemMatrix.of(context, scaled).assume(true), exponent);
    }

    /**
     * A matrix-free operator, which is probed.
     *
     * @throws IllegalArgumentException if it is not symmetric
     */
    public static PencilMatrix of(String name, Context context, Operator a, int size) {
        double[] image = new double[size];
        a.apply(Probes.random(size, 0), image);
        double largest = Checks.largest(name + " times a finite vector", image);
        int exponent = isSafe(largest) ? 0 : even(-Math.getExponent(largest));
        Operator scaled = new CallerOperator(new Space(context.team(), size), a, Math.scalb(1.0, exponent));
        if (!scaled.isSymmetric()) {
            throw new IllegalArgumentException(name + " is not " + (scaled.isLinear() ? "symmetric" : "linear")
                    + ", as its products with random vectors show");
        }
        return new PencilMatrix(name, MatrixFree.of(context, Ranks.ALONE, size, scaled), exponent);
    }

    private static boolean isSafe(double largest) {
        return largest == 0 || Math.abs(Math.getExponent(largest)) <= SAFE_EXPONENT;
    }

    private static int even(int exponent) {
        return Math.clamp(exponent, -1022, 1022) & -2;
    }

    private static String worstAsymmetry(Csr a) {
        double[] diagonal = a.diagonal();
        double worst = -1;
        int i = 0;
        int j = 0;
        for (int row = 0; row < a.rows(); row++) {
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                int column = a.index()[k];
                double scale = Math.sqrt(Math.abs(diagonal[row])) * Math.sqrt(Math.abs(diagonal[column]));
                double share = Math.abs(a.value()[k] - a.get(column, row)) / Math.max(scale, Math.abs(a.value()[k]));
                if (share > worst) {
                    worst = share;
                    i = row;
                    j = column;
                }
            }
        }
        return String.format(
                Locale.ROOT,
                "entry (%d, %d) is %s and entry (%2$d, %1$d) is %s, counting from 0",
                i,
                j,
                a.get(i, j),
                a.get(j, i));
    }

    /** The same matrix with unknown {@code order[i]} in place i. */
    PencilMatrix permuted(int[] order) {
        Csr permuted = PermutedTranspose.of(system.team(), csr(), order);
        return new PencilMatrix(
                name, SystemMatrix.of(system.context(), permuted).assume(true), exponent);
    }

    LinearSystem system() {
        return system;
    }

    /** The power of two by which the caller's matrix was multiplied. */
    int exponent() {
        return exponent;
    }

    boolean hasEntries() {
        return system.hasMatrix();
    }

    Csr csr() {
        return system.matrix(name).csr();
    }

    /** The largest row sum of magnitudes, or for an operator an estimate of its 2-norm. */
    double norm() {
        if (Double.isNaN(norm)) {
            norm = hasEntries() ? Spectrum.gershgorin(csr(), null).upper() : powerIteration();
        }
        return norm;
    }

    private double powerIteration() {
        Space space = system.space();
        double[] x = space.newVector();
        double[] y = Probes.random(space.size(), 0);
        double size = space.norm(y);
        for (int step = 0; step < POWER_STEPS && size > 0; step++) {
            space.scale(1 / size, y, x);
            system.operator().apply(x, y);
            size = space.norm(y);
        }
        return size;
    }

    /** Lets the block products use the workspace of the pencil's other matrix, which saves sixteen vectors. */
    void borrowWorkspace(PencilMatrix other) {
        lender = other.hasEntries() ? other : null;
    }

    private Interleaving interleaving() {
        if (interleaving == null) {
            interleaving = lender == null
                    ? Interleaving.of(system.team(), csr())
                    : lender.interleaving().sharedWith(system.team(), csr());
        }
        return interleaving;
    }

    /** Y = A X. */
    void multiply(List<double[]> x, List<double[]> y) {
        if (hasEntries()
                && system.size() <= Multivector.LONGEST
                && x.size() > 1
                && csr().nonzeros() > 4L * system.size()) {
            interleaving().apply(x.toArray(new double[0][]), y.toArray(new double[0][]));
        } else {
            system.operator().applyAll(system.space(), x, y);
        }
        if (!hasEntries()) {
            y.forEach(product -> Checks.largest(name + " times a finite vector", product));
        }
    }
}
