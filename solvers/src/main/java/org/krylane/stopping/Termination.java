package org.krylane.stopping;

import java.util.Locale;

/** How a solve, or one run of a method, ended. The API's {@code Status} has the same constants, and explains them. */
public enum Termination {
    CONVERGED,
    ITERATION_LIMIT,
    STAGNATED,
    BREAKDOWN,
    DIVERGED,
    INCONSISTENT,
    CANCELLED;

    /** The constant of the same name in the API, which lies above this package: {@code end.as(Status.class)}. */
    public <S extends Enum<S>> S as(Class<S> status) {
        return Enum.valueOf(status, name());
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
