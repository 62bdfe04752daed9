package org.krylane.perf.race;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.krylane.Status;
import org.krylane.perf.Sample;

/**
 * How one direct solver did at one of its settings. Its numbers are NaN, and its entries 0, if it gave no answer.
 *
 * @param status as in {@link RaceResult}
 * @param detail the settings, or why there is no result
 * @param times the seconds of each {@link Phase}, in their order
 */
public record PhaseResult(
        Competitor competitor,
        String status,
        String detail,
        long entries,
        double relativeResidual,
        List<Sample> times) {
    static PhaseResult absent(Competitor competitor, String status, @Nullable String why) {
        List<Sample> none = Collections.nCopies(Phase.values().length, new Sample(Double.NaN, Double.NaN));
        return new PhaseResult(competitor, status, Objects.toString(why), 0, Double.NaN, none);
    }

    public Sample seconds(Phase phase) {
        return times.get(phase.ordinal());
    }

    /** This solver's time over another's, or NaN unless both answers were right. */
    public double ratio(Phase phase, PhaseResult other) {
        return converged() && other.converged()
                ? seconds(phase).median() / other.seconds(phase).median()
                : Double.NaN;
    }

    private boolean converged() {
        return status.equals(Status.CONVERGED.toString());
    }
}
