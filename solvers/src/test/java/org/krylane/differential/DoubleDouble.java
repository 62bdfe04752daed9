package org.krylane.differential;

/** An unevaluated sum of two doubles, good to about 31 digits (Dekker 1971). */
record DoubleDouble(double high, double low) {
    static final DoubleDouble ZERO = of(0);
    static final DoubleDouble ONE = of(1);

    static DoubleDouble of(double value) {
        return new DoubleDouble(value, 0);
    }

    DoubleDouble plus(DoubleDouble other) {
        double sum = high + other.high;
        double taken = sum - high;
        double error = (high - (sum - taken)) + (other.high - taken);
        return normalised(sum, error + (low + other.low));
    }

    DoubleDouble times(DoubleDouble other) {
        double product = high * other.high;
        double error = Math.fma(high, other.high, -product);
        return normalised(product, error + (high * other.low + low * other.high));
    }

    DoubleDouble over(DoubleDouble other) {
        DoubleDouble first = of(high / other.high);
        DoubleDouble rest = plus(first.times(other).negated());
        return first.plus(of(rest.high / other.high));
    }

    DoubleDouble negated() {
        return new DoubleDouble(-high, -low);
    }

    DoubleDouble timesTwoTo(int exponent) {
        return new DoubleDouble(Math.scalb(high, exponent), Math.scalb(low, exponent));
    }

    private static DoubleDouble normalised(double large, double small) {
        double sum = large + small;
        return new DoubleDouble(sum, small - (sum - large));
    }
}
