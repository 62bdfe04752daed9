package org.krylane.eigen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.krylane.EigenResult;
import org.krylane.EigenSolver;
import org.krylane.EigenSolver.Algorithm;

/** Every kind of request, on random pencils with zero, repeated and infinite eigenvalues, in any units. */
class RandomPencilTest {
    private int unconverged;

    @Test
    void everyRequestIsAnsweredRightly() {
        run(0, 1500);
    }

    @Test
    @Tag("full")
    void onManyMore() {
        run(1500, 12_000);
    }

    private void run(int from, int to) {
        List<String> failures = new ArrayList<>();
        for (int seed = from; seed < to; seed++) {
            Random random = new Random(seed * 0x9e3779b97f4a7c15L);
            RandomPencil pencil = new RandomPencil(random);
            try {
                ask(pencil, random);
            } catch (AssertionError | RuntimeException e) {
                failures.add("seed " + seed + ", " + pencil.story + ": " + e);
            }
        }
        assertThat(unconverged).isLessThanOrEqualTo((to - from) / 200);
        assertThat(failures).isEmpty();
    }

    private void ask(RandomPencil pencil, Random random) {
        KnownSpectrum known = pencil.known();
        double[] values = known.values();
        int count = 1 + random.nextInt(random.nextBoolean() ? values.length : Math.min(values.length, 6));
        double tolerance = random.nextBoolean() ? 1e-8 : 1e-5;
        double a = point(known, random);
        double b = point(known, random);
        int request = random.nextInt(pencil.definite ? 6 : 4);
        pencil.story
                .append(" request ")
                .append(request)
                .append(" for ")
                .append(count)
                .append(" of ")
                .append(values.length);
        EigenResult result;
        try (EigenSolver solver = known.builder()
                .tolerance(tolerance)
                .threads(1)
                .algorithm(request < 4 ? Algorithm.AUTO : Algorithm.LOBPCG)
                .build()) {
            result = switch (request) {
                case 0, 4 -> solver.lowest(count);
                case 1, 5 -> solver.largest(count);
                case 2 -> solver.nearest(count, a);
                default -> solver.between(Math.min(a, b), Math.max(a, b));
            };
        }
        // LOBPCG may fail on a tight cluster, and Lanczos on multipliers that are mixed with other unknowns.
        if (!result.converged()
                && !(known.wildUnits() && result.roundingLimited())
                && (request >= 4 || pencil.hasMixedMultipliers())) {
            known.checkPairs(result);
            unconverged++;
            return;
        }
        switch (request) {
            case 0, 4 -> known.check(result, known.lowest(count), tolerance);
            case 1, 5 -> known.check(result, known.largest(count), tolerance);
            case 2 -> checkNearest(known, result, count, a, tolerance);
            default -> checkInterval(known, result, Math.min(a, b), Math.max(a, b), tolerance);
        }
    }

    /** An eigenvalue, zero, a point between two, or one far outside. */
    private static double point(KnownSpectrum known, Random random) {
        double[] values = known.values();
        double value = values[random.nextInt(values.length)];
        return switch (random.nextInt(6)) {
            case 0, 1 -> value;
            case 2 -> 0;
            case 3 -> known.noise() * Math.pow(10, 10 + random.nextInt(20)) * (random.nextBoolean() ? 1 : -1);
            default -> value + random.nextDouble() * (values[random.nextInt(values.length)] - value);
        };
    }

    /** Two eigenvalues may be equally far, so the distances are compared, and then the values on each side. */
    private static void checkNearest(
            KnownSpectrum known, EigenResult result, int count, double shift, double tolerance) {
        double[] values = known.values();
        double point = Math.clamp(shift, values[0], values[values.length - 1]);
        double[] found = distances(result.values(), point);
        double[] expected = distances(known.nearest(count, point), point);
        assertThat(found).as(result.toString()).hasSize(count);
        for (int j = 0; j < count; j++) {
            assertThat(found[j])
                    .as(result.toString())
                    .isCloseTo(
                            expected[j], within(2 * known.noise() + 10 * tolerance * (Math.abs(point) + expected[j])));
        }
        known.check(result, result.values(), tolerance);
    }

    private static double[] distances(double[] values, double point) {
        return Arrays.stream(values)
                .map(value -> Math.abs(value - point))
                .sorted()
                .toArray();
    }

    /** It must have all that lie within the ends, and may have those that the tolerance cannot tell from an end. */
    private static void checkInterval(
            KnownSpectrum known, EigenResult result, double low, double high, double tolerance) {
        double[] sure = known.between(low + known.noise() * 2, high - known.noise() * 2);
        double[] allowed = known.between(low - 4 * tolerance * Math.abs(low), high + 4 * tolerance * Math.abs(high));
        assertThat(result.count()).as(result.toString()).isBetween(sure.length, allowed.length);
        AssertionError last = null;
        for (int first = 0; first + result.count() <= allowed.length; first++) {
            try {
                known.check(result, Arrays.copyOfRange(allowed, first, first + result.count()), tolerance);
                return;
            } catch (AssertionError e) {
                last = e;
            }
        }
        throw last;
    }
}
