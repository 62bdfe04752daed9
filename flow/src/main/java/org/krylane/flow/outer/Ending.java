package org.krylane.flow.outer;

import java.util.Locale;
import org.krylane.Status;
import org.krylane.flow.FlowResult;

/** The figures of a flow solve. */
public record Ending(
        Status status,
        int iterations,
        long innerIterations,
        double momentumResidual,
        double massResidual,
        double seconds)
        implements FlowResult {
    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%s after %d iterations, momentum residual %.2e, mass" + " residual %.2e",
                status,
                iterations,
                momentumResidual,
                massResidual);
    }
}
