package org.krylane.eigen;

import java.util.List;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.krylane.eigen.ShiftedFactors.Count;

/**
 * The points at which the eigenvalues have been counted, held against the pairs that have been found. All is reckoned
 * from one of them, the anchor. On each side of it, the <em>frontier</em> is the farthest point up to which none is
 * missing, and the <em>ceiling</em> is the next one, up to which some are. A side is 1 for upwards and -1 for
 * downwards.
 */
final class SturmCounts {
    /** The first step away from a shift that is an eigenvalue, as a share of the spectrum's scale. */
    private static final double NUDGE = 0x1p-42;

    /** Each further step is so many times as long. */
    private static final double LONGER = 32;

    /**
     * Eigenvalues beyond these multiples of Gershgorin's bound count as infinite. The farthest is for an M that is
     * definite but for its rows of zeros. Any other gets eigenvalues near 1 / epsilon from its rounding errors, and
     * near the root of that unless K is definite, and so has no multipliers.
     */
    private static final double FAR_HORIZON = 0x1p44;

    private static final double MIDDLE_HORIZON = 0x1p36;
    private static final double NEAR_HORIZON = 0x1p14;

    /** Pairs that are counted more cautiously than this say too little about where the eigenvalues are. */
    private static final double MOST_CAUTION = 32;

    private final ShiftedFactors factors;
    private final Scales scales;
    private final Supervisor supervisor;
    private final List<Eigenpair> pairs;
    private final int size;
    private final NavigableMap<Double, Integer> below = new TreeMap<>();
    private double anchor = Double.NaN;
    private double horizon;
    private boolean horizonKnown;

    /** The factor on every pair's margin. */
    private double caution = 1;

    /** The pairs are in ascending order, and may change between calls. */
    SturmCounts(Pencil pencil, ShiftedFactors factors, Supervisor supervisor, List<Eigenpair> pairs) {
        this.factors = factors;
        this.supervisor = supervisor;
        this.pairs = pairs;
        scales = pencil.scales();
        size = pencil.size();
        horizon = (pencil.mass.isDiagonal() ? FAR_HORIZON : NEAR_HORIZON) * scales.reach();
        horizonKnown = pencil.mass.isDiagonal();
    }

    /**
     * Counts at a point, or if that is an eigenvalue, a little to one side of it. Returns where, and leaves factors
     * there.
     */
    double count(double point, int side) {
        if (Math.abs(point) >= horizon && !horizonKnown) {
            findHorizon();
        }
        double start = Math.clamp(point, -horizon, horizon) + 0.0; // -0.0 would be a key of its own
        Count count = factor(start);
        if (count.nullity() > nullity() && supervisor.setUp(factors::findCommonNullVectors)) {
            return count(point, side);
        }
        if (count.nullity() > nullity() && Math.abs(start) == horizon && horizon > LONGER * scales.reach()) {
            horizon /= LONGER; // K is lost in the rounding of sigma M
            return count(point, side);
        }
        double at = start;
        double step = NUDGE * (Math.abs(start) + scales.typical());
        for (; count.nullity() > nullity() && step < scales.reach(); step *= LONGER) {
            at = start + side * step;
            count = factor(at);
        }
        below.put(at, count.below());
        return at;
    }

    private void findHorizon() {
        horizonKnown = true;
        if (supervisor.setUp(factors::isMassDefinite)) {
            horizon = FAR_HORIZON * scales.reach();
        } else if (factor(-Shifts.BELOW_ZERO * scales.typical()).below() == 0) {
            horizon = MIDDLE_HORIZON * scales.reach();
        }
    }

    /** The magnitude from which eigenvalues have been taken for infinite, if that is near enough to matter. */
    OptionalDouble nearHorizon() {
        boolean used = below.containsKey(horizon) || below.containsKey(-horizon);
        return used && horizon < FAR_HORIZON * scales.reach() ? OptionalDouble.of(horizon) : OptionalDouble.empty();
    }

    private Count factor(double at) {
        return supervisor.setUp(() -> factors.factor(at));
    }

    /** Makes sure that the factors are those of a point that has been counted. */
    void returnTo(double point) {
        if (factors.shift() != point) {
            factor(point);
        }
    }

    private int nullity() {
        return factors.commonNullVectors();
    }

    double anchor() {
        return anchor;
    }

    void anchorAt(double counted) {
        anchor = counted;
    }

    /** Whether no finite eigenvalue can lie beyond a point that has been counted. */
    boolean isLast(double point, int side) {
        return side * point >= horizon || below(point) == (side < 0 ? 0 : size - nullity());
    }

    private int below(double point) {
        return below.getOrDefault(point, -1);
    }

    /** How many eigenvalues lie between two points that have been counted. */
    int between(double a, double b) {
        return below(Math.max(a, b)) - below(Math.min(a, b));
    }

    /** How many of those between the anchor and such a point have not been found. */
    int missing(double point) {
        int found = 0;
        for (Eigenpair pair : pairs) {
            found += pair.value() >= Math.min(anchor, point) && pair.value() < Math.max(anchor, point) ? 1 : 0;
        }
        return between(anchor, point) - found;
    }

    double frontier(int side) {
        for (double point : beyond(anchor, side).descendingKeySet()) {
            if (isClear(point) && missing(point) == 0) {
                return point;
            }
        }
        return anchor;
    }

    /** The ceiling, or infinity if there is none. */
    double ceiling(int side) {
        for (double point : beyond(frontier(side), side).keySet()) {
            if (isClear(point) && missing(point) > 0) {
                return point;
            }
        }
        return side * Double.POSITIVE_INFINITY;
    }

    private NavigableMap<Double, Integer> beyond(double point, int side) {
        return (side > 0 ? below : below.descendingMap()).tailMap(point, false);
    }

    /** Whether it is certain on which side of a point each pair's eigenvalue lies. */
    boolean isClear(double point) {
        for (Eigenpair pair : pairs) {
            if (Math.abs(pair.value() - point) < room(pair)) {
                return false;
            }
        }
        return true;
    }

    /** The first point that is well clear, from a start on towards a side. */
    double clearOf(double start, int side) {
        double point = start;
        for (boolean moved = true; moved; ) {
            moved = false;
            for (Eigenpair pair : side > 0 ? pairs : pairs.reversed()) {
                double room = room(pair);
                if (Math.abs(pair.value() - point) < 1.5 * room) {
                    point = pair.value() + 2 * side * room;
                    moved = true;
                }
            }
        }
        return point;
    }

    /** How far a count must keep from a pair's value. */
    double room(Eigenpair pair) {
        return caution * pair.margin();
    }

    /** Keeps farther from the pairs, since the counts contradict them. Inexact factors move the eigenvalues. */
    void distrust() {
        caution = Math.min(MOST_CAUTION, 4 * caution);
    }
}
