package org.krylane.kernels.dense;

import org.krylane.kernels.scalar.Complex;

/**
 * A complex D. Each entry is the real number that {@link BlockDiagonal} holds, times a phase of modulus 1. So all that
 * only asks for the size of a pivot, or changes it, is the same as for real ones. The diagonal of a Hermitian D has the
 * phase 1, and keeps its signs.
 */
public final class ComplexDiagonal extends BlockDiagonal {
    private final boolean hermitian;

    /** The diagonal as it was factored, and the phases of the diagonal and of the entries below it. */
    private double[] entries = {};

    private double[] phases = {};
    private double[] phasesBelow = {};

    /** The inverse of a pair, or its transpose, by rows. */
    record PairInverse(Complex a, Complex b, Complex c, Complex d) {
        void apply(Complex upper, Complex lower) {
            Complex old = upper.copy();
            upper.multiply(a).addProduct(b, lower);
            lower.multiply(d).addProduct(c, old);
        }
    }

    ComplexDiagonal(boolean hermitian) {
        this.hermitian = hermitian;
    }

    @Override
    void reset(int order) {
        super.reset(order);
        if (entries.length < 2 * order) {
            entries = new double[2 * order];
            phases = new double[2 * order];
            phasesBelow = new double[0];
        }
    }

    void set(int k, Complex value, Complex below) {
        double size = hermitian ? value.re() : value.modulus();
        double link = below.modulus();
        set(k, size, link);
        value.write(entries, k);
        phases[2 * k] = size == 0 ? 1 : value.re() / size;
        phases[2 * k + 1] = size == 0 ? 0 : value.im() / size;
        if (link != 0) {
            phasesBelow = phasesBelow.length == 0 ? new double[phases.length] : phasesBelow;
            below.copy().multiply(1 / link).write(phasesBelow, k);
        }
    }

    @Override
    void setNull(int k) {
        set(k, new Complex(), new Complex());
    }

    @Override
    double realPart(int k) {
        return entries[2 * k];
    }

    private Complex pivot(int k) {
        return new Complex().read(phases, k).multiply(diagonal(k));
    }

    /** The entry of a pair below its diagonal, or above. */
    private Complex link(int k, boolean above) {
        Complex below = new Complex().read(phasesBelow, k).multiply(coupling(k));
        return above && hermitian ? below.conjugate() : below;
    }

    /** A pivot of one row, or the determinant of the pair that begins at k. */
    public Complex product(int k) {
        return coupling(k) == 0
                ? pivot(k)
                : pivot(k).multiply(pivot(k + 1)).subtractProduct(link(k, false), link(k, true));
    }

    @Override
    void invert(int k, double[] factors, int at) {
        factors[2 * at] = isPaired(k) ? 1 : phases[2 * k] / diagonal(k);
        factors[2 * at + 1] = isPaired(k) ? 0 : -phases[2 * k + 1] / diagonal(k);
    }

    PairInverse invertPair(int k, boolean transposed) {
        Complex determinant = product(k);
        return new PairInverse(
                pivot(k + 1).divide(determinant),
                link(k, !transposed).multiply(-1).divide(determinant),
                link(k, transposed).multiply(-1).divide(determinant),
                pivot(k).divide(determinant));
    }

    /** In a Hermitian front the product is conjugated, since what is subtracted is A D B^H. */
    @Override
    <V> void multiply(Panels<V> a, int row, int from, int to, V out, int outAt) {
        ComplexStrips<V> kernels = (ComplexStrips<V>) a.kernels();
        kernels.scale(to - from, a.array(from), a.at(row, from), entries, from, out, outAt);
        for (int k = from; k < to && phasesBelow.length > 0; k++) {
            if (isPaired(k)) {
                int other = coupling(k) != 0 ? k + 1 : k - 1;
                Complex factor = link(Math.min(k, other), other < k);
                for (int i = 0, at = outAt + (k - from) * a.height(); i < a.height(); i++) {
                    Complex term =
                            kernels.entry(a.array(other), a.at(row, other) + i).multiply(factor);
                    kernels.add(out, at + i, term.re(), term.im());
                }
            }
        }
        kernels.mirror(out, outAt, outAt + (to - from) * a.height());
    }

    @Override
    public <V> void solve(StripKernels<V> strips, int order, V x, int at, int width) {
        ComplexStrips<V> kernels = (ComplexStrips<V>) strips;
        for (int k = 0; k < order; k++) {
            int first = at + k * width;
            if (coupling(k) != 0) {
                apply(invertPair(k++, false), kernels, x, first, width);
                continue;
            }
            double inverse = diagonal(k) == 0 ? 0 : 1 / diagonal(k);
            double re = inverse * phases[2 * k];
            double im = -inverse * phases[2 * k + 1];
            for (int i = first; i < first + width; i++) {
                double u = kernels.get(x, i);
                double v = kernels.imaginary(x, i);
                kernels.set(x, i, re * u - im * v, re * v + im * u);
            }
        }
    }

    @Override
    <V> void solvePair(StripKernels<V> kernels, int k, V x, int first, int width) {
        apply(invertPair(k, true), (ComplexStrips<V>) kernels, x, first, width);
    }

    private static <V> void apply(PairInverse inverse, ComplexStrips<V> kernels, V x, int first, int width) {
        for (int i = first; i < first + width; i++) {
            Complex upper = kernels.entry(x, i);
            Complex lower = kernels.entry(x, i + width);
            inverse.apply(upper, lower);
            kernels.set(x, i, upper.re(), upper.im());
            kernels.set(x, i + width, lower.re(), lower.im());
        }
    }
}
