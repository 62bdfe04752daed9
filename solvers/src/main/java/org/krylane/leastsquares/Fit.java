package org.krylane.leastsquares;

import org.krylane.stopping.Termination;

/**
 * How one solve has ended.
 *
 * @param method the name of what gave the answer
 * @param deficient whether A was shown to have a null vector
 */
public record Fit(Termination status, String method, int iterations, boolean deficient) {
    /** Why it has not converged and what may help, or nothing if it has. */
    public String message() {
        return switch (status) {
            case CONVERGED -> "";
            case CANCELLED -> "the solve was cancelled";
            case ITERATION_LIMIT -> "the iterations ran out; allow more, ask for a larger tolerance, or add damping";
            case BREAKDOWN -> "the answer, or a product on the way to it, is not finite";
            case STAGNATED, DIVERGED, INCONSISTENT ->
                method.equals(IterativeFit.NAME)
                        ? "the iteration stopped gaining, as it does where weights or units differ widely;"
                                + " factor the problem if it fits, or ask for a larger tolerance"
                        : "the problem is so ill-conditioned that doubles do not"
                                + " determine the answer; x is the best that was found. Add damping, or lower"
                                + " the largest weights";
        };
    }
}
