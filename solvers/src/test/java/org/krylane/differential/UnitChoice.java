package org.krylane.differential;

import java.util.Locale;

/** Ways to spread units over rows or columns. */
enum UnitChoice {
    RANDOM,
    GRADED,
    BY_BLOCK,
    INTERLEAVED,
    ONE_ODD,
    UNIFORM;

    /**
     * Draws units up to 1e12 either way, and now and then up to 1e60.
     *
     * @param symmetric whether rows and columns must get the same
     * @param exact whether they must have so few bits that a singular matrix of short entries stays singular
     */
    static Units draw(int n, boolean symmetric, boolean exact, Dice dice) {
        Units natural = Units.natural(n);
        if (dice.chance(0.3)) {
            return natural;
        }
        int reach = dice.chance(0.08) ? 60 : dice.pick(2, 6, 12, 12);
        UnitChoice choice = dice.pick(values());
        double[] row = choice.factors(n, reach, exact, dice);
        double[] column = choice.factors(n, reach, exact, dice);
        String name = choice.name().toLowerCase(Locale.ROOT) + " 1e" + reach;
        return switch (symmetric ? 0 : dice.below(5)) {
            case 0 -> new Units(row, row, name + " symmetric");
            case 1 -> new Units(row, natural.column(), name + " rows");
            case 2 -> new Units(natural.row(), column, name + " columns");
            default -> new Units(row, column, name + " both");
        };
    }

    private double[] factors(int n, int reach, boolean exact, Dice dice) {
        double[] level = {dice.between(-1, 1), dice.between(-1, 1), dice.between(-1, 1)};
        int kinds = dice.from(2, 3);
        int odd = dice.below(n);
        double slope = dice.sign();
        double[] factors = new double[n];
        for (int i = 0; i < n; i++) {
            double position = switch (this) {
                case RANDOM -> dice.between(-1, 1);
                case GRADED -> slope * (2.0 * i / n - 1);
                case BY_BLOCK -> level[i * kinds / n];
                case INTERLEAVED -> level[i % kinds];
                case ONE_ODD -> i == odd ? slope : 0;
                case UNIFORM -> level[0];
            };
            double factor = StrictMath.pow(10, reach * position);
            double lastBit = Math.scalb(1.0, Math.getExponent(factor) - 6);
            factors[i] = exact ? Math.rint(factor / lastBit) * lastBit : factor;
        }
        return factors;
    }
}
