package org.krylane.leastsquares;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.DenseKernels;
import org.krylane.operator.Operator;
import org.krylane.operator.Probes;

/**
 * A caller's problem, with A and W each multiplied by a power of two so that no square leaves the range of doubles.
 *
 * @param entries null if it is matrix-free
 * @param matrixExponent the power of A's factor
 * @param weightExponent that of W's
 * @param givenWeights the scaled weights, with the zeros that the design may have replaced
 */
public record Scaled(
        Design design, @Nullable Entries entries, int matrixExponent, int weightExponent, double[] givenWeights) {
    /** A matrix within this power of two of 1 is used as it is, which saves a copy. */
    private static final int SAFE_EXPONENT = 40;

    /** The square of a smaller row or column, beside one of size 1, would underflow on the way. */
    private static final double SMALLEST = 1e-130;

    /** Sizes from so many random vectors are seldom off by a factor of ten. */
    private static final int PROBES = 4;

    /** An operator in floats leaves (A x, y) and (x, A' y) far less than this share apart. */
    private static final double MISMATCH = 1e-4;

    /** The weights are checked, and may be overwritten. */
    public static Scaled of(Team team, Csr given, double largest, double[] weights, double damping) {
        int exponent = exponentFor(largest);
        Csr a = exponent == 0 ? given : given.scaled(Math.scalb(1.0, exponent));
        if (Design.countPositive(weights) < weights.length) {
            a = a.scaled(Arrays.stream(weights).map(Math::signum).toArray(), null);
        }
        double[] sizes = Entries.rowSizes(a);
        int ofWeights = scaleWeights(weights, sizes, damping, exponent);
        double[] nonzero = new double[weights.length];
        for (int i = 0; i < nonzero.length; i++) {
            nonzero[i] = sizes[i] == 0 ? 1 : weights[i];
        }
        Entries entries = Entries.of(team, a, a.transpose(), sizes, nonzero, Math.scalb(damping, exponent + ofWeights));
        checkRange(entries.design());
        return new Scaled(entries.design(), entries, exponent, ofWeights, weights);
    }

    /** The same for an operator, which is applied a few times to find its sizes. */
    public static Scaled of(
            Team team, int columns, Operator forward, Operator backward, double[] weights, double damping) {
        double[] x = Probes.random(columns, 0);
        double[] y = Probes.random(weights.length, 1);
        double[] image = product(forward, x, y.length);
        int exponent = exponentFor(Checks.largest(image));
        Operator a = times(forward, Math.scalb(1.0, exponent));
        Operator transpose = times(backward, Math.scalb(1.0, exponent));
        checkTranspose(x, y, product(a, x, y.length), product(transpose, y, columns));
        double[] sizes = sizes(a, columns, j -> 1, weights.length);
        Arrays.setAll(sizes, i -> weights[i] == 0 ? 0 : sizes[i]);
        double[] units = sizes(transpose, weights.length, i -> sizes[i] == 0 ? 0 : 1 / sizes[i], columns);
        Arrays.setAll(units, j -> units[j] == 0 ? 0 : 1 / units[j]);
        int ofWeights = scaleWeights(weights, sizes, damping, exponent);
        Design design =
                new Design(team, a, transpose, weights, Math.scalb(damping, exponent + ofWeights), sizes, units);
        checkRange(design);
        return new Scaled(design, null, exponent, ofWeights, weights);
    }

    private static int exponentFor(double largest) {
        int exponent = Math.clamp(-Math.getExponent(largest), Double.MIN_EXPONENT, Double.MAX_EXPONENT);
        return largest == 0 || Math.abs(exponent) <= SAFE_EXPONENT ? 0 : exponent;
    }

    private static int scaleWeights(double[] weights, double[] sizes, double damping, int matrixExponent) {
        int top = damping == 0 ? Integer.MIN_VALUE : Math.getExponent(damping) + matrixExponent;
        for (int i = 0; i < weights.length; i++) {
            top = sizes[i] == 0 ? top : Math.max(top, Math.getExponent(weights[i]) + Math.getExponent(sizes[i]));
        }
        int exponent = top == Integer.MIN_VALUE ? 0 : -top;
        for (int i = 0; i < weights.length; i++) {
            weights[i] = Math.scalb(weights[i], exponent);
        }
        return exponent;
    }

    private static void checkRange(Design design) {
        double lightest = 1;
        for (int i = 0; i < design.rows(); i++) {
            double size = design.rowSizes()[i];
            double weighted = size == 0 ? 1 : Math.min(design.weights()[i], 1) * Math.min(size, 1);
            lightest = Math.min(lightest, size == 0 ? 1 : Math.min(weighted, 1 / design.weights()[i]));
        }
        if (lightest / Math.max(1, Checks.largest(design.units())) < SMALLEST) {
            throw new IllegalArgumentException(
                    "the weights, the damping and the sizes of the rows and columns span more"
                            + " than 130 powers of ten, so their squares do not fit a double");
        }
    }

    private static double[] product(Operator a, double[] x, int length) {
        double[] image = new double[length];
        a.apply(x, image);
        Checks.largest("the operator's product with a finite vector", image);
        return image;
    }

    private static Operator times(Operator a, double factor) {
        return factor == 1
                ? a
                : (x, y) -> {
                    a.apply(x, y);
                    DenseKernels.scale(factor, y, 0, y.length);
                };
    }

    private static void checkTranspose(double[] x, double[] y, double[] ax, double[] aty) {
        double one = IntStream.range(0, y.length).mapToDouble(i -> ax[i] * y[i]).sum();
        double other =
                IntStream.range(0, x.length).mapToDouble(j -> x[j] * aty[j]).sum();
        if (Math.abs(one - other) > MISMATCH * (Design.norm(ax) + Design.norm(aty))) {
            throw new IllegalArgumentException("applyTransposed is not the transpose of apply: for two random vectors,"
                    + " (A x, y) and (x, A' y) differ");
        }
    }

    /** The size of each row of an operator, once its columns have some factors. */
    private static double[] sizes(Operator a, int columns, IntToDoubleFunction factors, int rows) {
        double[] sizes = new double[rows];
        for (int seed = 2; seed < 2 + PROBES; seed++) {
            double[] x = Probes.random(columns, seed);
            Arrays.setAll(x, j -> x[j] * factors.applyAsDouble(j));
            double[] image = product(a, x, rows);
            Arrays.setAll(sizes, i -> Math.max(sizes[i], Math.abs(image[i])));
        }
        return sizes;
    }
}
