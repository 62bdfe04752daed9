package org.krylane.perf.race;

import java.util.function.Supplier;

/** One direct solver at one of its settings. A turn throws if the solver cannot take the system. */
record PhasedConfiguration(String settings, Supplier<Turn> turn) {
    /** Each turn gets a solver of its own, so that only one set of factors is in memory at a time. */
    static PhasedConfiguration of(String settings, Supplier<PhasedSolver> solvers) {
        return new PhasedConfiguration(settings, () -> {
            try (PhasedSolver solver = solvers.get()) {
                return Turn.of(solver);
            }
        });
    }
}
