package org.krylane.leastsquares;

import java.util.Arrays;
import org.krylane.direct.FactoredMatrix;
import org.krylane.direct.Precision;
import org.krylane.direct.SparseFactors;
import org.krylane.direct.SymbolicFactorisation;
import org.krylane.kernels.dense.Pivoting;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.operator.Cancellation;
import org.krylane.ranks.Ranks;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.UnsuitableMatrixException;
import org.krylane.storage.OutOfHeapException;

/**
 * Cholesky's factors of N = A' W^2 A + D^2. They are the cheapest {@link Corrector}, but their error grows as the
 * square of the condition number, and one long row makes them dense.
 */
final class NormalEquations implements Corrector {
    static final String NAME = "normal";

    /** The share by which the diagonal is raised if a pivot is lost in rounding: some hundred rounding errors. */
    private static final double SHIFT = 1e-13;

    private static final int SAMPLES = 64;

    private final Design design;
    private final Csr normal;
    private final SparseFactors factors;
    private final double[] image;
    private final double[] sum;
    private boolean shifted;

    /** @throws UnsuitableMatrixException if even the shifted matrix has no factors, or they do not fit the heap */
    NormalEquations(Entries entries, SymbolicFactorisation.Counts check) {
        design = entries.design();
        normal = form(entries);
        image = new double[design.rows()];
        sum = new double[design.columns()];
        factors = new SparseFactors(
                "the factorisation of the normal equations",
                design.team(),
                normal,
                Pivoting.NONE,
                new SparseFactors.Request(Parameter.AUTO, true, Precision.DOUBLE, false, check));
        try {
            factors.factor(normal);
        } catch (OutOfHeapException e) {
            throw e;
        } catch (UnsuitableMatrixException singular) {
            shifted = true;
            double[] values = normal.value().clone();
            for (int j = 0; j < normal.rows(); j++) {
                values[normal.find(j, j)] *= 1 + SHIFT;
            }
            factors.factor(normal.withValues(values));
        }
    }

    /** Only the lower triangle is computed. */
    private static Csr form(Entries entries) {
        Csr a = entries.a();
        Csr transpose = entries.transpose();
        Design design = entries.design();
        double[] w = design.weights();
        long expected = (long) (0.55 * (estimateEntries(entries) + a.columns()));
        return CsrAlgebra.mirrored(Csr.assemble(design.team(), a.columns(), a.columns(), expected, (j, sum) -> {
            sum.add(j, design.units()[j] == 0 ? 1 : design.damping() * design.damping());
            for (int k = transpose.start()[j]; k < transpose.start()[j + 1]; k++) {
                int row = transpose.index()[k];
                int end = a.start()[row];
                while (a.index()[end] < j) {
                    end++;
                }
                sum.add(w[row] * w[row] * transpose.value()[k], a, a.start()[row], end + 1);
            }
        }));
    }

    /** The entries of N, from a sample of its rows. */
    static double estimateEntries(Entries entries) {
        Csr a = entries.a();
        Csr transpose = entries.transpose();
        int samples = Math.min(a.columns(), SAMPLES);
        int[] seenBy = new int[a.columns()];
        double count = samples;
        for (int sample = 1; sample <= samples; sample++) {
            int column = transpose.sampleRow(sample - 1, samples);
            seenBy[column] = sample;
            for (int k = transpose.start()[column]; k < transpose.start()[column + 1]; k++) {
                int row = transpose.index()[k];
                for (int at = a.start()[row]; at < a.start()[row + 1]; at++) {
                    count += seenBy[a.index()[at]] == sample ? 0 : 1;
                    seenBy[a.index()[at]] = sample;
                }
            }
        }
        return count * a.columns() / Math.max(1, samples);
    }

    /** N x = A' W^2 f - g, and s = W^2 (f - A x). */
    @Override
    public void solve(double[] f, double[] g) {
        double[] w = design.weights();
        for (int i = 0; i < f.length; i++) {
            image[i] = w[i] * w[i] * f[i];
        }
        design.backward().apply(image, sum);
        Arrays.setAll(g, j -> sum[j] - g[j]);
        factors.apply(g, g);
        design.forward().apply(g, image);
        for (int i = 0; i < f.length; i++) {
            f[i] = w[i] * w[i] * (f[i] - image[i]);
        }
    }

    double[] inverseDiagonal() {
        FactoredMatrix matrix =
                new FactoredMatrix(factors, new Cancellation(design.team(), Ranks.ALONE, () -> false), true);
        matrix.factor(normal);
        return matrix.inverse(true);
    }

    boolean isShifted() {
        return shifted;
    }

    @Override
    public String name() {
        return NAME;
    }
}
