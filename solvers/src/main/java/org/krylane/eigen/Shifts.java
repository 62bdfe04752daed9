package org.krylane.eigen;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.krylane.eigen.BlockLanczos.Estimate;

/** Where to factor: just outside an end of the spectrum, or just short of the next eigenvalue. */
final class Shifts {
    /** The first shift for a matrix that may be semidefinite lies this far below zero, as a share of its scale. */
    static final double BELOW_ZERO = 0x1p-33;

    /** The guesses at an end, after which the horizon serves as one. */
    private static final int GUESSES = 8;

    /** The most steps back of one advance. Each halves the distance. */
    private static final int RETREATS = 16;

    private final Scales scales;
    private final SturmCounts counts;
    private final List<Eigenpair> pairs;

    Shifts(Scales scales, SturmCounts counts, List<Eigenpair> pairs) {
        this.scales = scales;
        this.counts = counts;
        this.pairs = pairs;
    }

    /** Counts at a point, or at the end of the spectrum if it lies beyond that. A far shift tells little. */
    double countNear(double point, int side) {
        int outwards = point < 0 ? -1 : 1;
        if (Math.abs(point) > 2 * scales.reach()
                || (point < -Mass.ROUGH * scales.typical() && scales.allowsSemidefinite())) {
            double last = findEnd(outwards);
            if (outwards * point >= outwards * last) {
                return last;
            }
        }
        return counts.count(point, side);
    }

    /** A counted point beyond which no finite eigenvalue lies, with the factors at as near a one as is easily found. */
    private double findEnd(int side) {
        List<Double> guesses = new ArrayList<>();
        if (side < 0 && scales.allowsSemidefinite()) {
            guesses.add(-BELOW_ZERO * scales.typical());
            guesses.add(-Mass.ROUGH * scales.typical());
        }
        double bound = Double.isFinite(scales.bound(side)) ? scales.bound(side) : 0;
        for (double room = Math.sqrt(BELOW_ZERO) * scales.typical();
                guesses.size() < GUESSES;
                room = Math.max(scales.reach(), 4 * room)) {
            guesses.add(bound + side * room);
        }
        // Unknowns without mass add a constant to all counts, which only the horizon shows.
        double horizon = Double.NaN;
        for (double guess : guesses) {
            double point = counts.count(guess, side);
            if (counts.isLast(point, side)) {
                return point;
            }
            if (Double.isNaN(horizon) && scales.massless().length > 0) {
                horizon = counts.count(side * Double.POSITIVE_INFINITY, side);
            }
            if (!Double.isNaN(horizon) && counts.between(horizon, point) == 0) {
                return point;
            }
        }
        return Double.isNaN(horizon) ? counts.count(side * Double.POSITIVE_INFINITY, side) : horizon;
    }

    /**
     * Moves a frontier past the pairs that lie before the next eigenvalue.
     *
     * @param close whether it must come close to that. It then steps back for as long as it has passed one
     */
    void advance(int side, @Nullable Estimate estimate, boolean close) {
        double frontier = counts.frontier(side);
        double limit = counts.ceiling(side);
        double safe = frontier;
        if (estimate != null && side * estimate.value() > side * frontier && side * estimate.safe() < side * limit) {
            limit = side * Math.min(side * estimate.value(), side * limit);
            safe = estimate.safe();
        }
        if (Double.isInfinite(limit)) {
            counts.count(limit, side);
            return;
        }
        double point = split(lastBefore(limit, frontier, side), limit);
        point = close && side * safe > side * point ? safe : point;
        for (int tries = close ? RETREATS : 1; tries > 0; tries--, point = split(frontier, point)) {
            point = counts.clearOf(point, -side);
            if (side * point <= side * frontier || counts.missing(counts.count(point, -side)) <= 0) {
                return;
            }
        }
    }

    /** The last value of a pair between a frontier and a limit, or else the frontier. */
    private double lastBefore(double limit, double frontier, int side) {
        double last = frontier;
        for (Eigenpair pair : pairs) {
            last = side * pair.value() > side * last && side * pair.value() < side * limit ? pair.value() : last;
        }
        return last;
    }

    /** The middle of two points, by their logarithms where they lie far beyond the scale of the spectrum. */
    private double split(double a, double b) {
        double unit = scales.typical();
        double middle = unit * Math.sinh((arsinh(a / unit) + arsinh(b / unit)) / 2);
        return Math.abs(a - b) < unit + Math.min(Math.abs(a), Math.abs(b)) ? (a + b) / 2 : middle;
    }

    private static double arsinh(double x) {
        return Math.copySign(Math.log(Math.abs(x) + Math.hypot(1, x)), x);
    }
}
