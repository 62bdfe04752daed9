package org.krylane.stopping;

/** What one solve must reach: ||b - A x|| at most {@code relative} times ||b||, or at most {@code absolute}. */
public record Tolerance(double relative, double absolute) {
    public Tolerance {
        if (!(relative >= 0 && relative < 1)) {
            throw Controls.TOLERANCE.refusal(Double.toString(relative));
        }
        if (!(absolute >= 0 && Double.isFinite(absolute))) {
            throw Controls.ABSOLUTE_TOLERANCE.refusal(Double.toString(absolute));
        }
    }
}
