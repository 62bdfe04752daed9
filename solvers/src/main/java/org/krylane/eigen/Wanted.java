package org.krylane.eigen;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The eigenvalues that are asked for: the nearest to a target, which is infinite for an end of the spectrum, or all
 * from the target up to an end.
 *
 * @param count how many. For an interval it is {@link #ALL}
 * @param end the upper end of an interval, and else NaN
 */
public record Wanted(int count, double target, double end) {
    static final int ALL = Integer.MAX_VALUE;

    public static Wanted nearest(int count, double target) {
        return new Wanted(count, target, Double.NaN);
    }

    public static Wanted between(double low, double high) {
        return new Wanted(ALL, low, high);
    }

    boolean isInterval() {
        return !Double.isNaN(end);
    }

    /** Whether it is the lowest or the largest. */
    boolean isAnEnd() {
        return !isInterval() && Double.isInfinite(target);
    }

    /** 1 if those above the target are wanted, -1 for those below it, and 0 for both. */
    int side() {
        return isInterval() ? 1 : isAnEnd() ? (int) -Math.signum(target) : 0;
    }

    /** A copy of some pairs, with the most wanted first. */
    List<Eigenpair> inOrder(List<Eigenpair> pairs) {
        List<Eigenpair> sorted = new ArrayList<>(pairs);
        // A far target rounds distances together, and the second key parts them.
        sorted.sort(Comparator.comparingDouble((Eigenpair pair) -> isInterval() ? 0 : Math.abs(pair.value() - target))
                .thenComparingDouble(pair -> isInterval() || pair.value() > target ? pair.value() : -pair.value()));
        return sorted;
    }

    /** Those of some pairs that are wanted, in ascending order. An interval has all that its ends may be. */
    List<Eigenpair> among(List<Eigenpair> pairs) {
        List<Eigenpair> chosen = new ArrayList<>(inOrder(pairs).subList(0, Math.min(count, pairs.size())));
        chosen.removeIf(
                pair -> isInterval() && (pair.value() + pair.margin() < target || pair.value() - pair.margin() > end));
        chosen.sort(Comparator.comparingDouble(Eigenpair::value));
        return chosen;
    }

    static IllegalArgumentException tooMany(int count, int finite) {
        return new IllegalArgumentException(count + " eigenvalues are asked for, but only " + finite
                + " are finite, because of unknowns without mass or constraints");
    }
}
