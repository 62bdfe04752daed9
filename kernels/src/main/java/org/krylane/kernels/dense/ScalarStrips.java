package org.krylane.kernels.dense;

/** The plain twins of the strip kernels, for either precision. */
abstract class ScalarStrips<V> implements RealStrips<V> {
    private final int height;

    ScalarStrips(int height) {
        this.height = height;
    }

    @Override
    public final int height() {
        return height;
    }

    /** A number that, when added and taken away again, leaves nothing whose square would be subnormal. */
    abstract double flush();

    @Override
    public void multiplyVector(int k, V a, int aAt, V x, int xAt, int step, V c, int cAt) {
        for (int row = 0; row < height; row += 4) {
            double s0 = 0;
            double s1 = 0;
            double s2 = 0;
            double s3 = 0;
            for (int p = 0, at = aAt + row; p < k; p++, at += height) {
                double factor = get(x, xAt + p * step);
                s0 += get(a, at) * factor;
                s1 += get(a, at + 1) * factor;
                s2 += get(a, at + 2) * factor;
                s3 += get(a, at + 3) * factor;
            }
            set(c, cAt + row, get(c, cAt + row) - s0);
            set(c, cAt + row + 1, get(c, cAt + row + 1) - s1);
            set(c, cAt + row + 2, get(c, cAt + row + 2) - s2);
            set(c, cAt + row + 3, get(c, cAt + row + 3) - s3);
        }
    }

    @Override
    public void accumulate(int k, V a, int aAt, V x, int xAt, V sums, int sumsAt) {
        int half = height / 2;
        for (int p = 0; p < k; p++) {
            for (int row = 0; row < height; row++) {
                int at = sumsAt + p * half + (row & (half - 1));
                set(sums, at, get(sums, at) + get(a, aAt + p * height + row) * get(x, xAt + row));
            }
        }
    }

    @Override
    public final void takeSum(V sums, int at, V x, int xAt) {
        double total = 0;
        for (int i = at; i < at + height / 2; i += 2) {
            total += get(sums, i) + get(sums, i + 1);
            set(sums, i, 0);
            set(sums, i + 1, 0);
        }
        set(x, xAt, get(x, xAt) - total);
    }

    @Override
    public void forward(int k, V a, int aAt, V x, int firstAt, int secondAt) {
        int width = height / 2;
        for (int lane = 0; lane < width; lane++) {
            double s0 = 0;
            double s1 = 0;
            double s2 = 0;
            double s3 = 0;
            for (int p = 0, at = aAt; p < k; p++, at += height) {
                double factor = get(x, firstAt + p * width + lane);
                s0 += get(a, at) * factor;
                s1 += get(a, at + 1) * factor;
                s2 += get(a, at + 2) * factor;
                s3 += get(a, at + 3) * factor;
            }
            int at = secondAt + lane;
            set(x, at, get(x, at) - s0);
            set(x, at + width, get(x, at + width) - s1);
            set(x, at + 2 * width, get(x, at + 2 * width) - s2);
            set(x, at + 3 * width, get(x, at + 3 * width) - s3);
        }
    }

    @Override
    public void backward(int k, V a, int aAt, V x, int firstAt, int secondAt) {
        int width = height / 2;
        for (int lane = 0; lane < width; lane++) {
            double x0 = get(x, secondAt + lane);
            double x1 = get(x, secondAt + width + lane);
            double x2 = get(x, secondAt + 2 * width + lane);
            double x3 = get(x, secondAt + 3 * width + lane);
            for (int p = 0, at = aAt, own = firstAt + lane; p < k; p++, at += height, own += width) {
                set(
                        x,
                        own,
                        get(x, own)
                                - (get(a, at) * x0 + get(a, at + 1) * x1 + get(a, at + 2) * x2 + get(a, at + 3) * x3));
            }
        }
    }

    @Override
    public void scale(int k, V a, int aAt, double[] factors, int first, V out, int outAt) {
        for (int p = 0; p < k; p++) {
            for (int i = p * height; i < (p + 1) * height; i++) {
                set(out, outAt + i, factors[first + p] * get(a, aAt + i) + flush());
                set(out, outAt + i, get(out, outAt + i) - flush());
            }
        }
    }

    @Override
    public boolean eliminate(int k, V a, int aAt, int stride, int strips, int lane, double[] x, double limit, V old) {
        boolean within = true;
        for (int row = 0; row < strips * height; row++) {
            int at = aAt + row / height * stride + row % height;
            int own = at + k * height;
            double sum = get(a, own);
            set(old, row, sum);
            for (int p = 0; p < k; p++) {
                sum -= get(a, at + p * height) * x[p];
            }
            set(a, own, (row <= lane ? 0 : x[k] * sum) + flush());
            set(a, own, get(a, own) - flush());
            within &= get(a, own) * get(a, own) <= limit;
        }
        return within;
    }

    @Override
    public void gather(int k, V from, int at, int stride, int[] ids, int first, V to, int toAt, int width) {
        for (int i = 0; i < k && width == 1; i++) {
            set(to, toAt + i, get(from, at + stride * ids[first + i]));
        }
        for (int i = 0; i < k && width > 1; i++) {
            copy(from, at + stride * ids[first + i], to, toAt + i * width, width);
        }
    }

    @Override
    public void scatter(int k, V from, int at, int width, int[] ids, int first, V to, int toAt, int stride) {
        for (int i = 0; i < k && width == 1; i++) {
            set(to, toAt + stride * ids[first + i], get(from, at + i));
        }
        for (int i = 0; i < k && width > 1; i++) {
            copy(from, at + i * width, to, toAt + stride * ids[first + i], width);
        }
    }

    @Override
    public double largest(V a, int from, int to) {
        double largest = 0;
        for (int i = from; i < to; i++) {
            largest = Math.max(largest, Math.abs(get(a, i)));
        }
        return largest;
    }
}
