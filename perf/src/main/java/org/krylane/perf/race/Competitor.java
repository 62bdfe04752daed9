package org.krylane.perf.race;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.krylane.Convergence;
import org.krylane.SolveResult;
import org.krylane.Solver;
import org.krylane.bridge.hypre.Hypre;
import org.krylane.bridge.klu.KluLibrary;
import org.krylane.bridge.mkl.Mkl;
import org.krylane.perf.Machine;

/** The libraries that can race, each with the settings that are tried to find its best. */
public enum Competitor {
    KRYLANE,
    BOOMERAMG,
    PFMG,
    MKL,
    PARDISO,
    KLU,
    MTJ,
    EJML;

    /** The native direct solvers. */
    public static final List<Competitor> DIRECT_PEERS = List.of(PARDISO, KLU);

    /** The peers that race unless others are named. */
    public static final List<Competitor> USUAL_PEERS = List.of(BOOMERAMG, PFMG, MKL, PARDISO, KLU);

    public static Competitor named(String name) {
        return Arrays.stream(values())
                .filter(competitor -> competitor.name().equalsIgnoreCase(name.strip()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("unknown peer '" + name + "'; the peers are "
                        + Arrays.stream(values())
                                .skip(1)
                                .map(Competitor::toString)
                                .collect(Collectors.joining(", "))));
    }

    /** The version of the library behind this competitor. Throws, saying how to get it, if it is missing. */
    public String version() {
        return switch (this) {
            case KRYLANE -> Machine.describe();
            case BOOMERAMG, PFMG -> Hypre.version();
            case MKL, PARDISO -> Mkl.version();
            case KLU -> KluLibrary.version();
            case MTJ -> "MTJ 1.0.4";
            case EJML -> "EJML 0.46.1";
        };
    }

    /** The name as its makers write it. */
    public String title() {
        return this == KRYLANE ? "Krylane" : this == BOOMERAMG ? "BoomerAMG" : name();
    }

    boolean isMkl() {
        return this == MKL || this == PARDISO;
    }

    boolean runsOnTheJvm() {
        return this == KRYLANE || this == MTJ || this == EJML;
    }

    List<Configuration> configurations(TestCase testCase) {
        return switch (this) {
            case KRYLANE -> List.of(new Configuration("defaults", () -> solveOurs(testCase)));
            case BOOMERAMG -> HypreConfigurations.boomerAmg(testCase);
            case PFMG -> HypreConfigurations.pfmg(testCase);
            case MKL -> MklConfigurations.krylov(testCase);
            case PARDISO -> MklConfigurations.pardiso(testCase);
            case KLU -> KluConfigurations.all(testCase);
            case MTJ -> MtjConfigurations.all(testCase);
            case EJML -> EjmlConfigurations.all(testCase);
        };
    }

    /** Its settings as a direct solver whose phases are timed apart. */
    List<PhasedConfiguration> phasedConfigurations(TestCase testCase) {
        return switch (this) {
            case KRYLANE -> KrylanePhases.all(testCase);
            case PARDISO -> PardisoPhases.all(testCase);
            case KLU -> KluPhases.all(testCase);
            case BOOMERAMG, PFMG, MKL, MTJ, EJML -> List.of();
        };
    }

    private static TimedRun solveOurs(TestCase testCase) {
        double[] x = new double[testCase.b().length];
        try (Solver solver = testCase.a()
                .builder()
                .tolerance(testCase.tolerance())
                .convergence(Convergence.PLAIN)
                .threads(testCase.threads())
                .build()) {
            SolveResult result = solver.solve(testCase.b(), x);
            return new TimedRun(x, result.iterations(), result.setupSeconds(), result.solveSeconds());
        }
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
