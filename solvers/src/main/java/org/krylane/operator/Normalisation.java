package org.krylane.operator;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.DenseKernels;
import org.krylane.kernels.vector.Space;
import org.krylane.ranks.Ranks;
import org.krylane.ranks.RowBlock;

/**
 * Turns a caller's operator into a system whose entries are near 1 and whose diagonal is on the positive side. The
 * factor is a signed power of two, so no digit changes, and {@link Context#unit} remembers it.
 */
public final class Normalisation {
    /** Matrices within this power of two of 1 are used as they are, which saves a copy. */
    private static final int SAFE_EXPONENT = 40;

    /** Values that stay within this power of two of the first ones need no new scale. */
    private static final int SAME_SCALE = 20;

    /** No value is scaled to below this power of two, near which its products would lose digits. */
    private static final int LEAST_EXPONENT = -1000;

    private Normalisation() {}

    /** The system of a matrix whose largest magnitude is known. */
    public static SystemMatrix of(Context context, Csr a, double largest) {
        Context scaled = scaled(context, largest, () -> smallest(Ranks.ALONE, a.value()), signOfDiagonal(a) < 0);
        return SystemMatrix.of(scaled, scaled.unit() == 1 ? a : a.scaled(scaled.unit()));
    }

    /** The system of a matrix, with notes ignored. */
    public static SystemMatrix of(Team team, Csr a) {
        return of(Context.of(team, note -> {}), a, Checks.largest("the matrix", a.value()));
    }

    /** The system of each rank's rows. */
    public static SystemMatrix of(Context context, RowBlock block, double largest) {
        int sign = signOfDiagonal(block.own());
        boolean negative = block.ranks().any(sign < 0) && block.ranks().all(sign <= 0);
        Context scaled = scaled(
                context,
                block.ranks().max(largest),
                () -> smallest(
                        block.ranks(), block.own().value(), block.remote().value()),
                negative);
        return SystemMatrix.of(scaled, scaled.unit() == 1 ? block : block.scaled(scaled.unit()));
    }

    /** The system of a matrix-free operator, whose size and sign are taken from one product. */
    public static MatrixFree of(Context context, Operator a, int size) {
        Space space = new Space(context.team(), size);
        double[] probe = Probes.random(size, 0);
        double[] image = space.newVector();
        a.apply(probe, image);
        double largest = Checks.largest("the operator's product with a finite vector", image);
        Context scaled = scaled(context, largest, () -> largest, space.dot(probe, image) < 0);
        return MatrixFree.of(scaled, Ranks.ALONE, size, new CallerOperator(space, a, scaled.unit()));
    }

    private static Context scaled(Context context, double largest, DoubleSupplier smallest, boolean negative) {
        boolean safe = largest == 0 || Math.abs(Math.getExponent(largest)) <= SAFE_EXPONENT;
        double factor = safe ? 1 : Math.scalb(1.0, Math.clamp(exponent(largest, smallest), -1022, 1022));
        return new Context(
                context.team(),
                negative ? -factor : factor,
                largest * factor,
                context.notes(),
                context.innerIterations());
    }

    /** The power of two that brings the largest of some values near 1, as far as the smallest allows. */
    public static int exponent(double largest, DoubleSupplier smallest) {
        int exponent = -Math.getExponent(largest);
        return exponent >= -SAFE_EXPONENT
                ? exponent
                : Math.clamp(LEAST_EXPONENT - Math.getExponent(smallest.getAsDouble()), exponent, 0);
    }

    /** The least magnitude but 0 on any rank. */
    public static double smallest(Ranks ranks, double[]... arrays) {
        double least = Double.MAX_VALUE;
        for (double[] values : arrays) {
            for (double value : values) {
                least = value != 0 && Math.abs(value) < least ? Math.abs(value) : least;
            }
        }
        return -ranks.max(-least);
    }

    /**
     * Writes a caller's new values over those of a system, and returns whether its factor still suits them. All ranks
     * call this together.
     *
     * @param remote the values in other ranks' columns, which a single rank does not read
     * @param largest the largest magnitude on any rank
     */
    public static boolean overwrite(SystemMatrix a, double[] own, double[] remote, double largest) {
        double unit = a.context().unit();
        if (Math.abs(Math.getExponent(largest * unit)
                                - Math.getExponent(a.context().largest()))
                        > SAME_SCALE
                || (Math.abs(unit) < 1 && smallest(a.ranks(), own, remote) * Math.abs(unit) < Double.MIN_NORMAL)) {
            return false;
        }
        DenseKernels.BEST.combine(unit, own, 0, own, a.csr().value(), 0, own.length);
        DenseKernels.BEST.combine(unit, remote, 0, remote, a.remoteValues(), 0, a.remoteValues().length);
        return !a.ranks().any(signOfDiagonal(a.csr()) < 0);
    }

    /** to = sign 2^exponent from, also where that factor is no double. */
    public static void rescale(Space space, double[] from, int exponent, double sign, double[] to) {
        if (Math.abs(exponent) < Double.MAX_EXPONENT) {
            space.scale(Math.scalb(sign, exponent), from, to);
        } else {
            Arrays.setAll(to, i -> sign * Math.scalb(from[i], exponent));
        }
    }

    /** Rows with nothing but a diagonal entry have no say: boundary conditions put 1 there under either convention. */
    private static int signOfDiagonal(Csr a) {
        int sign = 0;
        for (int row = 0; row < a.rows(); row++) {
            double entry = a.get(row, row);
            if (entry > 0 && a.absoluteSum(row) > entry) {
                return 1;
            }
            sign = entry < 0 ? -1 : sign;
        }
        return sign;
    }
}
