package org.krylane.differential;

import java.util.stream.IntStream;

/**
 * Families of matrices in natural units. The pattern comes from one set of dice and the values from another, so that a
 * series can have new values on an old pattern.
 */
enum Structure {
    DEFINITE,
    INDEFINITE,
    SADDLE,
    UNSYMMETRIC,
    REDUCIBLE,
    RING,
    SHOOTING,
    TRIANGULAR,
    PERMUTED_ROWS,
    GRID;

    Draft make(int n, Dice shape, Dice values) {
        Draft m = new Draft(n);
        switch (this) {
            case DEFINITE -> definite(m, n, shape, values);
            case INDEFINITE -> indefinite(m, shape, values);
            case SADDLE -> saddle(m, shape, values);
            case UNSYMMETRIC, PERMUTED_ROWS -> unsymmetric(m, 0, n, shape, values);
            case REDUCIBLE -> reducible(m, shape, values);
            case RING -> ring(m, shape, values);
            case SHOOTING -> shooting(m, shape, values);
            case TRIANGULAR -> triangular(m, shape, values);
            case GRID -> grid(m, shape, values);
            default -> throw new AssertionError(this);
        }
        int[] order = shape.chance(0.25)
                ? shape.permutation(n)
                : IntStream.range(0, n).toArray();
        return m.permuted(this == PERMUTED_ROWS ? shape.permutation(n) : order, order);
    }

    /** Links the first unknowns symmetrically: as a chain, a tree or in separate parts, and then at random. */
    private static void link(Draft m, int n, boolean negative, Dice shape, Dice values) {
        boolean chain = shape.chance(0.4);
        double cut = shape.pick(0.0, 0.0, 0.15);
        double extra = shape.pick(0.0, 0.3, 1.0);
        for (int i = 1; i < n; i++) {
            if (!shape.chance(cut)) {
                m.setBoth(i, chain ? i - 1 : shape.below(i), negative ? -values.between(0.25, 2) : values.entry());
            }
            if (shape.chance(extra)) {
                m.setBoth(i, shape.below(i), negative ? -values.between(0.25, 2) : values.entry());
            }
        }
    }

    private static void definite(Draft m, int n, Dice shape, Dice values) {
        link(m, n, shape.chance(0.5), shape, values);
        double margin = shape.chance(0.6) ? 1 : shape.powerOfTen(-12, 0);
        for (int i = 0; i < n; i++) {
            m.set(i, i, m.offDiagonalSum(i) + margin * values.between(0.1, 1));
        }
    }

    private static void indefinite(Draft m, Dice shape, Dice values) {
        link(m, m.size(), false, shape, values);
        for (int i = 0; i < m.size(); i++) {
            m.set(i, i, values.entry());
        }
    }

    /** [H B'; B -C], where H is definite or only diagonal, as in a linear programme, and C is zero or small. */
    private static void saddle(Draft m, Dice shape, Dice values) {
        int constraints = shape.from(Math.min(1, m.size() / 2), m.size() / 2);
        int primal = m.size() - constraints;
        if (shape.chance(0.5)) {
            definite(m, primal, shape, values);
        } else {
            IntStream.range(0, primal).forEach(i -> m.set(i, i, values.between(0.25, 2)));
        }
        int[] own = shape.permutation(primal);
        double regularisation = shape.pick(0.0, 0.0, 0.0, 1e-12, 1e-8, 1e-2);
        for (int k = 0; k < constraints; k++) {
            m.setBoth(primal + k, own[k], values.entry());
            for (int more = shape.below(4); more > 0; more--) {
                m.setBoth(primal + k, shape.below(primal), values.entry());
            }
            m.set(primal + k, primal + k, -regularisation);
        }
    }

    private static void unsymmetric(Draft m, int first, int end, Dice shape, Dice values) {
        int most = shape.from(1, 5);
        boolean dominant = shape.chance(0.4);
        for (int i = first; i < end; i++) {
            for (int more = shape.from(1, most); more > 0; more--) {
                m.set(i, shape.from(first, end - 1), values.entry());
            }
            m.set(i, i, dominant ? m.offDiagonalSum(i) + values.between(0.1, 1) : values.entry());
        }
    }

    private static void reducible(Draft m, Dice shape, Dice values) {
        double coupling = shape.pick(0.0, 0.3, 1.0);
        for (int first = 0; first < m.size(); ) {
            int end = Math.min(m.size(), first + shape.from(1, 1 + m.size() / 3));
            unsymmetric(m, first, end, shape, values);
            for (int i = first; i < end && first > 0; i++) {
                if (shape.chance(coupling)) {
                    m.set(i, shape.below(first), values.entry());
                }
            }
            first = end;
        }
    }

    /** Cyclic and bidiagonal. Where the diagonal is the smaller, pivots that are kept on it grow exponentially. */
    private static void ring(Draft m, Dice shape, Dice values) {
        int n = m.size();
        double diagonal = shape.pick(0.02, 0.11, 0.3, 0.6, 1.5, 4.0);
        double spread = shape.pick(0.0, 0.2);
        int step = shape.pick(1, n - 1);
        for (int i = 0; i < n; i++) {
            m.add(i, i, diagonal * values.between(1 - spread, 1 + spread));
            m.add(i, (i + step) % n, -values.between(1 - spread, 1 + spread));
        }
    }

    /** x(k+1) = G x(k) round a period, with a growing and a decaying mode. Partial pivoting fails (Wright 1993). */
    private static void shooting(Draft m, Dice shape, Dice values) {
        int n = m.size() / 2 * 2;
        double h = values.between(0.1, 0.9);
        double damping = StrictMath.exp(-h / 6);
        double closing = shape.sign();
        for (int i = 0; i < n; i++) {
            int before = (i + n - 2) % n;
            m.add(i, i, 1);
            m.add(i, before, i < 2 ? closing : -damping * StrictMath.cosh(h));
            m.add(i, before ^ 1, i < 2 ? 0 : -damping * StrictMath.sinh(h));
        }
        if (n < m.size()) {
            m.set(n, 0, values.entry());
            m.set(n, n, 1);
        }
    }

    private static void triangular(Draft m, Dice shape, Dice values) {
        boolean upper = shape.chance(0.5);
        int reach = shape.pick(1, 3, m.size());
        for (int i = 0; i < m.size(); i++) {
            m.set(i, i, values.entry());
            for (int more = i == 0 ? 0 : shape.from(1, 3); more > 0; more--) {
                int j = shape.from(Math.max(0, i - reach), i - 1);
                m.set(upper ? j : i, upper ? i : j, values.entry());
            }
        }
    }

    /** Diffusion on a line, a rectangle or a box, with a value held on one side, and perhaps a wind or a shift. */
    private static void grid(Draft m, Dice shape, Dice values) {
        int n = m.size();
        int width = divisor(n, shape);
        int height = shape.chance(0.6) ? n / width : divisor(n / width, shape);
        int[] stride = {1, width, width * height, n};
        double contrast = shape.pick(0.0, 0.0, 1.0, 3.0);
        double wind = shape.pick(0.0, 0.0, 0.0, 0.5, 5.0);
        double shift = shape.pick(0.0, 0.0, 0.0, 0.1, -0.7);
        for (int i = 0; i < n; i++) {
            m.add(i, i, shift + (i % width == 0 ? 1 : 0));
            for (int axis = 0; axis < 3; axis++) {
                int j = i + stride[axis];
                if (j / stride[axis + 1] == i / stride[axis + 1]) {
                    double conductance = values.powerOfTen(-contrast, contrast);
                    m.add(i, i, conductance);
                    m.add(i, j, -conductance);
                    m.add(j, j, conductance + wind);
                    m.add(j, i, -conductance - wind);
                }
            }
        }
    }

    private static int divisor(int n, Dice shape) {
        int[] divisors = IntStream.rangeClosed(2, n).filter(d -> n % d == 0).toArray();
        return divisors.length == 0 ? 1 : divisors[shape.below(divisors.length)];
    }
}
