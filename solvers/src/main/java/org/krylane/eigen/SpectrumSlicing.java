package org.krylane.eigen;

import java.util.List;
import java.util.OptionalDouble;
import org.krylane.eigen.BlockLanczos.Estimate;
import org.krylane.eigen.LanczosRuns.Harvest;
import org.krylane.storage.HeapLimit;

/**
 * Runs Lanczos at one shift after another, until the {@link SturmCounts} prove that the wanted pairs have all been
 * found. Each run starts at a frontier and looks outwards. The count that confirms its pairs moves the frontier on, and
 * leaves the factors for the next run. Any of these choices may be poor, and that only costs time.
 */
final class SpectrumSlicing {
    /** The most pairs of one run. Its work grows with their square, and a new shift costs one factorisation. */
    static final int SLICE = 48;

    /** The pairs that are kept beyond the wanted ones. They show where the next gap is. */
    private static final int SURPLUS = 4;

    /** The rounds without a new pair, after which the counts are distrusted, and after which the search is given up. */
    private static final int DOUBT = 16;

    private static final int DESPAIR = 4 * DOUBT;

    /** Values agree if a chain of close ones joins them that is no longer than so many margins. */
    private static final double TIE = 128;

    private final Pencil pencil;
    private final ShiftedFactors factors;
    private final Supervisor supervisor;
    private final Wanted wanted;
    private final LockedPairs locked;
    private final SturmCounts counts;
    private final Shifts shifts;
    private final LanczosRuns runs;

    /** How many are wanted. */
    private int total;

    /** The counted end of an interval. */
    private double end;

    /** The estimate of the eigenvalue after those that the last run has found, or NaN. */
    private double next = Double.NaN;

    SpectrumSlicing(Pencil pencil, ShiftedFactors factors, LockedPairs locked, Wanted wanted, Supervisor supervisor) {
        this.pencil = pencil;
        this.factors = factors;
        this.locked = locked;
        this.wanted = wanted;
        this.supervisor = supervisor;
        counts = new SturmCounts(pencil, factors, supervisor, locked.all());
        shifts = new Shifts(pencil.scales(), counts, locked.all());
        runs = new LanczosRuns(pencil, factors, locked);
        total = wanted.count();
    }

    /** See {@link SturmCounts#nearHorizon}. */
    OptionalDouble nearHorizon() {
        return counts.nearHorizon();
    }

    /** Returns whether the wanted pairs are proved to be among the locked ones. */
    boolean search() {
        start();
        boolean productive = false;
        for (int idle = 0; idle < DESPAIR; idle = productive ? 0 : idle + 1) {
            if (idle > 0 && idle % DOUBT == 0) {
                counts.distrust();
                runs.acceptMoreRounding();
            }
            keepAnchorClear();
            int side = openSide();
            if (side == 0) {
                return true;
            }
            // While runs find what a count has missed, another costs less than counting again.
            boolean again =
                    productive && factors.shift() == counts.frontier(side) && Double.isFinite(counts.ceiling(side));
            if (!again && countAtGoal(side)) {
                productive = false;
            } else if (supervisor.allowsMore()) {
                productive = explore(side);
            } else {
                return false;
            }
        }
        return false;
    }

    private void start() {
        if (wanted.isInterval()) {
            end = shifts.countNear(wanted.end() + pad(wanted.end()), 1);
            counts.anchorAt(shifts.countNear(wanted.target() - pad(wanted.target()), -1));
            total = Math.max(0, counts.between(Math.min(end, counts.anchor()), end));
        } else {
            counts.anchorAt(shifts.countNear(wanted.target(), -1));
        }
        double bytes = (double) Double.BYTES * total * pencil.size();
        HeapLimit.require("keeping " + total + " eigenvectors", bytes, 2 * bytes);
    }

    /** An interval is searched a little beyond its ends, which are often eigenvalues. */
    private double pad(double point) {
        return Shifts.BELOW_ZERO / 64 * pencil.scales().typical()
                + 8 * runs.aim() * Math.min(Math.abs(point), Double.MAX_VALUE);
    }

    private void keepAnchorClear() {
        int back = wanted.side() < 0 ? 1 : -1;
        if (!counts.isClear(counts.anchor())) {
            counts.anchorAt(counts.count(counts.clearOf(counts.anchor(), back), back));
        }
    }

    /** The side whose frontier is nearest among those that are short of their goal, or 0 if there is none. */
    private int openSide() {
        int open = 0;
        double nearest = Double.POSITIVE_INFINITY;
        for (int side = 1; side >= -1; side -= 2) {
            double frontier = counts.frontier(side);
            double distance = Math.abs(frontier - counts.anchor());
            if (wanted.side() != -side
                    && side * frontier < side * goal(side)
                    && !counts.isLast(frontier, side)
                    && distance < nearest) {
                open = side;
                nearest = distance;
            }
        }
        return open;
    }

    /** How far the wanted pairs reach, by those found so far. It is infinite while too few are. */
    private double reach(int side) {
        if (wanted.isInterval()) {
            return end;
        }
        if (locked.all().size() < total) {
            return side * Double.POSITIVE_INFINITY;
        }
        Eigenpair last = wanted.inOrder(locked.all()).get(total - 1);
        return side * last.value() >= side * wanted.target()
                ? last.value()
                : 2 * wanted.target() - last.value() - 2 * side * counts.room(last);
    }

    /**
     * How far a frontier must come. It may stop just short of the last wanted pair, since any eigenvalue that is missed
     * after that agrees with the pair's value, and there may be any number of those.
     */
    private double goal(int side) {
        if (wanted.isInterval()) {
            return counts.isClear(end) ? end : counts.clearOf(end, 1);
        }
        double reach = reach(side);
        double before = counts.clearOf(reach, -side);
        double margin = 0;
        for (Eigenpair pair : wanted.among(locked.all())) {
            margin = Math.abs(pair.value() - reach) <= Math.abs(before - reach)
                    ? Math.max(margin, pair.margin())
                    : margin;
        }
        return Math.abs(before - reach) > TIE * margin ? counts.clearOf(reach, side) : before;
    }

    /** Counts at the goal, unless it is infinite or pairs are known to be missing before it. */
    private boolean countAtGoal(int side) {
        double goal = goal(side);
        double ceiling = counts.ceiling(side);
        if (side * ceiling <= side * goal) {
            return false;
        }
        double gap = gapAfter(reach(side), side);
        boolean inGap =
                !wanted.isInterval() && Double.isInfinite(ceiling) && Double.isFinite(gap) && counts.isClear(gap);
        double point = inGap ? gap : goal;
        double counted = counts.count(point, side);
        if (counts.missing(counted) < 0 || (counted != point && counts.missing(counted) > 0)) {
            counts.distrust();
        }
        return true;
    }

    /**
     * The middle of the gap beyond the last wanted pair, where the factors are far from singular. It is NaN if that
     * pair's value is repeated, since more copies may lie before the gap.
     */
    private double gapAfter(double reach, int side) {
        double first = side * next > side * reach ? side * next : Double.POSITIVE_INFINITY;
        int copies = 0;
        for (Eigenpair pair : locked.all()) {
            first = side * pair.value() > side * reach ? Math.min(first, side * pair.value()) : first;
            copies += Math.abs(pair.value() - reach) <= counts.room(pair) ? 1 : 0;
        }
        return copies > 2 ? Double.NaN : (reach + side * first) / 2;
    }

    /**
     * Makes a run from a frontier, and moves that on if the rest is better found from there. Returns whether the run
     * has found a pair that is wanted, or that a count has missed.
     */
    private boolean explore(int side) {
        double frontier = counts.frontier(side);
        double ceiling = counts.ceiling(side);
        double goal = goal(side);
        boolean needsAll = needsAllUpToGoal(side);
        if (!needsAll && !needsAllUpToGoal(-side)) {
            runs.recycle(locked.trim(wanted, total + SURPLUS));
        }
        int missing = missingBefore(ceiling);
        int found = wanted.among(locked.all()).size();
        boolean bothSides = found < total && isOpenBothWays(side);
        counts.returnTo(frontier);
        Harvest harvest = run(Math.min(missing, found < total ? total - found : total), bothSides ? 0 : side, found);
        boolean productive = harvest.added() > 0
                && (needsAll
                        ? Double.isInfinite(ceiling) || missingBefore(ceiling) < missing
                        : found < total || side * reach(side) < side * goal);
        if (supervisor.stop() == null && (!productive || needsNewShift(harvest, frontier, side))) {
            advance(bothSides && side * next < side * frontier ? -side : side, harvest, productive);
        }
        return productive;
    }

    /** Whether the goal lies beyond the last wanted pair, so that others must be found too. */
    private boolean needsAllUpToGoal(int side) {
        return wanted.isInterval() || (wanted.side() != -side && side * goal(side) > side * reach(side));
    }

    private void advance(int side, Harvest harvest, boolean productive) {
        double frontier = counts.frontier(side);
        shifts.advance(side, harvest.next(), harvest.slow() || !productive);
        if (!productive && counts.frontier(side) == frontier) {
            runs.acceptMoreRounding();
        }
    }

    /** Whether the nearest eigenvalues are wanted, and nothing has been counted on either side of the shift. */
    private boolean isOpenBothWays(int side) {
        return wanted.side() == 0
                && Double.isInfinite(counts.ceiling(side))
                && counts.frontier(-side) == counts.frontier(side);
    }

    private int missingBefore(double ceiling) {
        return Double.isFinite(ceiling) ? counts.missing(ceiling) : Integer.MAX_VALUE;
    }

    private Harvest run(int count, int side, int found) {
        Harvest harvest = runs.run(Math.clamp(count, 1, SLICE), side, (converged, residual) -> {
            supervisor.report(found + converged, total, residual);
            return supervisor.allowsMore();
        });
        Estimate estimate = harvest.next();
        next = estimate == null ? Double.NaN : estimate.value();
        return harvest;
    }

    private boolean needsNewShift(Harvest harvest, double frontier, int side) {
        List<Eigenpair> pairs = locked.all();
        int ahead = 0;
        for (Eigenpair pair : pairs) {
            ahead += side * pair.value() > side * frontier ? 1 : 0;
        }
        boolean more = wanted.isInterval() ? counts.missing(end) > 0 : pairs.size() < total;
        return more && (harvest.slow() || Math.max(ahead, harvest.added()) >= SLICE);
    }
}
