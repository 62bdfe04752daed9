package org.krylane.accuracy;

/**
 * What one solve must reach.
 *
 * @param target the norm of the residual, for the plain test
 * @param absolute a norm that is small enough with no other test
 * @param bound the relative residual of each field, or infinity if only the plain test counts
 */
public record Demand(double target, double absolute, double bound) {
    /** A well-scaled system that meets the plain test meets this multiple of it in any reasonable weights. */
    static final double SLACK = 10;

    /** The demand of a relative and an absolute tolerance, for a right-hand side of some norm. */
    public static Demand of(double relative, double absolute, double rhsNorm, boolean plain) {
        boolean plainSuffices = plain || (absolute > 0 && absolute >= relative * rhsNorm);
        return new Demand(
                Math.max(relative * rhsNorm, absolute),
                absolute,
                plainSuffices ? Double.POSITIVE_INFINITY : Math.min(SLACK * relative, Math.sqrt(relative)));
    }

    /** A method spreads its residual unevenly, so a single row is allowed more than its field. */
    double rowBound() {
        return isPlain() ? bound : Math.min(SLACK * bound, Math.sqrt(bound));
    }

    public boolean isPlain() {
        return bound == Double.POSITIVE_INFINITY;
    }
}
