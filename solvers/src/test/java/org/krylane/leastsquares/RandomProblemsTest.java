package org.krylane.leastsquares;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.krylane.LeastSquares;
import org.krylane.LeastSquaresResult;
import org.krylane.testing.Fixtures;
import org.krylane.testing.Seeds;

/** Shapes, ranks, weights, units and damping crossed at random, against {@link ExactFit}. */
class RandomProblemsTest {
    private static final int CASES = Integer.getInteger("krylane.cases", 300);

    private enum Family {
        SPARSE,
        NETWORK,
        LOW_RANK,
        NEARLY_DEPENDENT,
        DENSE_ROW
    }

    private enum Weights {
        NONE,
        MODERATE,
        HEAVY,
        SOME_ZERO
    }

    /** Its entries are integers times powers of two, so that the rank is exact. */
    private static final class Problem {
        final SplittableRandom random;
        final Family family;
        final Weights weighting;
        final double[][] a;
        final double[] b;
        final double[] weights;
        final double[] units;
        final double damping;
        final ExactFit exact;

        Problem(long seed) {
            random = new SplittableRandom(seed);
            family = Family.values()[random.nextInt(Family.values().length)];
            weighting = Weights.values()[random.nextInt(Weights.values().length)];
            int n = random.nextInt(8) == 0 ? random.nextInt(24, 40) : random.nextInt(1, 14);
            a = new double[random.nextInt(3) == 0 ? random.nextInt(1, n + 1) : random.nextInt(n, 4 * n + 1)][n];
            fill(n);
            double[] x = random.doubles(n, -1, 1).toArray();
            double noise = new double[] {0, 1e-6, 1}[random.nextInt(3)];
            b = Arrays.stream(a)
                    .mapToDouble(row -> IntStream.range(0, n)
                                    .mapToDouble(j -> row[j] * x[j])
                                    .sum()
                            + noise * random.nextGaussian())
                    .toArray();
            weights = Arrays.stream(a).mapToDouble(row -> weight()).toArray();
            int spread = random.nextInt(3) == 0 ? 10 : 0;
            double overall = Math.scalb(1.0, random.nextInt(6) == 0 ? random.nextInt(-300, 300) : 0);
            units = random.ints(n, -spread, spread + 1)
                    .mapToDouble(k -> Math.scalb(overall, k))
                    .toArray();
            Arrays.stream(a).forEach(row -> Arrays.setAll(row, j -> row[j] * units[j]));
            damping = random.nextInt(4) == 0 ? overall * Math.pow(10, random.nextInt(-12, 3)) : 0;
            exact = new ExactFit(a, b, weights, damping);
        }

        private void fill(int n) {
            double[][] span = new double[random.nextInt(1, n + 1)][];
            Arrays.setAll(span, k -> random.ints(n, -3, 4).asDoubleStream().toArray());
            double nearness = Math.scalb(1.0, -random.nextInt(10, 30));
            for (double[] row : a) {
                int count = family == Family.DENSE_ROW && row == a[0] ? 4 * n : family == Family.NETWORK ? 1 : 3;
                for (int k = 0; k < count; k++) {
                    int value = random.nextInt(-9, 10);
                    double[] other = span[random.nextInt(span.length)];
                    if (family == Family.LOW_RANK) {
                        Arrays.setAll(row, j -> row[j] + value * other[j]);
                    } else {
                        row[random.nextInt(n)] += value;
                        row[random.nextInt(n)] -= family == Family.NETWORK ? value : 0;
                    }
                }
                row[n - 1] = family == Family.NEARLY_DEPENDENT && n > 1
                        ? row[0] + nearness * random.nextInt(-9, 10)
                        : row[n - 1];
            }
        }

        private double weight() {
            return switch (weighting) {
                case NONE -> 1;
                case MODERATE -> Math.pow(10, random.nextDouble(-2, 2));
                case HEAVY -> random.nextInt(5) == 0 ? 1e8 * random.nextDouble(1, 2) : 1;
                case SOME_ZERO -> random.nextInt(5) == 0 ? 0 : 1;
            };
        }

        /** Whether the condition number may be above 1e16. An answer must then be right, or not be called so. */
        boolean isBeyondDoubles() {
            return family == Family.NEARLY_DEPENDENT && weighting == Weights.HEAVY;
        }

        LeastSquares.Builder builder() {
            return LeastSquares.builder(Fixtures.dense(a)).weights(weights).damping(damping);
        }

        /** The largest error of an unknown beside the largest of them, in their units. */
        double error(double[] x) {
            double error = 0;
            double size = 1e-9 * Arrays.stream(b).map(Math::abs).max().orElse(0);
            for (int j = 0; j < x.length; j++) {
                error = Math.max(error, Math.abs(x[j] - exact.x[j]) * units[j]);
                size = Math.max(size, Math.abs(exact.x[j]) * units[j]);
            }
            return error == 0 ? 0 : error / size;
        }

        @Override
        public String toString() {
            return family + " " + a.length + " x " + units.length + ", " + weighting + ", damping " + damping
                    + ", nullity " + exact.nullity;
        }
    }

    @Test
    void theDefaultGivesTheExactAnswer() {
        Seeds.forEach(CASES, seed -> {
            Problem problem = new Problem(seed);
            try (LeastSquares fit = problem.builder().build()) {
                double[] x = new double[problem.units.length];
                LeastSquaresResult result = fit.solve(problem.b, x);
                if (problem.isBeyondDoubles() && !result.converged()) {
                    return;
                }
                assertThat(result.converged()).as("%s: %s", problem, result).isTrue();
                assertThat(result.leastNorm()).as("%s: %s", problem, result).isEqualTo(problem.exact.nullity > 0);
                assertThat(problem.error(x))
                        .as("%s: %s", problem, result)
                        .isLessThan(problem.exact.nullity > 0 || problem.damping > 0 ? 1e-6 : 1e-12);
            }
        });
    }

    @Test
    void variancesAreTheDiagonalOfThePseudoInverse() {
        Seeds.forEach(CASES, seed -> {
            Problem problem = new Problem(seed);
            double[] exact = problem.exact.variances;
            try (LeastSquares fit = problem.builder().build()) {
                double[] variances = fit.variances();
                double largest = Arrays.stream(exact).max().orElse(0);
                for (int j = 0; j < exact.length; j++) {
                    // A null vector is known to the condition number times rounding, and mixes the variances.
                    double allowed =
                            1e-6 * exact[j] + (problem.exact.nullity > 0 || problem.damping > 0 ? 1e-9 * largest : 0);
                    assertThat(variances[j] == Double.POSITIVE_INFINITY ? 0 : variances[j])
                            .as("%s", problem)
                            .isCloseTo(exact[j], within(allowed));
                }
            } catch (IllegalStateException refusal) {
                boolean many = problem.damping > 0 || problem.exact.nullity > 16;
                assertThat(refusal.getMessage().contains("null vectors") ? many : problem.isBeyondDoubles())
                        .as("%s: %s", problem, refusal.getMessage())
                        .isTrue();
            }
        });
    }

    @Test
    void lsmrNeverCallsAWrongAnswerRight() {
        Seeds.forEach(CASES, seed -> {
            Problem problem = new Problem(seed);
            if (problem.family == Family.NEARLY_DEPENDENT) {
                return; // LSMR answers for a nearby problem, whose x may be far away
            }
            try (LeastSquares fit =
                    problem.builder().algorithm(LeastSquares.Algorithm.LSMR).build()) {
                double[] x = new double[problem.units.length];
                LeastSquaresResult result = fit.solve(problem.b, x);
                assertThat(result.converged()
                                || problem.weighting == Weights.HEAVY
                                || problem.weighting == Weights.MODERATE)
                        .as("%s: %s", problem, result)
                        .isTrue();
                assertThat(result.converged() ? problem.error(x) : 0)
                        .as("%s: %s", problem, result)
                        .isLessThan(1e-4);
            }
        });
    }
}
