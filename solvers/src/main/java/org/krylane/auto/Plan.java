package org.krylane.auto;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The candidates that are still to be tried. The later ones may be worked out only when the first have failed. */
final class Plan {
    private final Deque<Candidate> known;
    private @Nullable Supplier<List<Candidate>> later;

    /** {@code later} gives at least one. */
    Plan(List<Candidate> first, @Nullable Supplier<List<Candidate>> later) {
        known = new ArrayDeque<>(first);
        this.later = later;
    }

    static Plan of(Candidate only) {
        return new Plan(List.of(only), null);
    }

    boolean isEmpty() {
        return known.isEmpty() && later == null;
    }

    Candidate removeFirst() {
        if (known.isEmpty() && later != null) {
            known.addAll(later.get());
            later = null;
        }
        return known.removeFirst();
    }

    /** The plan with each candidate replaced. */
    Plan map(UnaryOperator<Candidate> change) {
        Supplier<List<Candidate>> rest = later;
        return new Plan(
                known.stream().map(change).toList(),
                rest == null ? null : () -> rest.get().stream().map(change).toList());
    }

    void addFirst(Candidate candidate) {
        known.addFirst(candidate);
    }

    void clear() {
        known.clear();
        later = null;
    }
}
