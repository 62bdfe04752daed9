package org.krylane.perf.race;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.krylane.Status;
import org.krylane.bridge.mkl.Mkl;
import org.krylane.perf.Matrices;
import org.krylane.perf.Sample;
import org.krylane.perf.Stopwatch;

/**
 * Races the direct solvers phase by phase. Every setting is reported, since the ordering that is found soonest is
 * seldom the one that factors fastest.
 */
public final class PhaseRace {
    /** For each of our settings, which share nearly all their code. */
    private static final double WARM_UP_SECONDS = 1.5;

    private final TestCase testCase;
    private final List<Entrant> entrants = new ArrayList<>();

    private PhaseRace(TestCase testCase) {
        this.testCase = testCase;
    }

    /** Returns our defaults' result, and then the others. {@code progress} hears what share of the rounds is done. */
    public static List<PhaseResult> run(TestCase testCase, int rounds, DoubleConsumer progress) {
        PhaseRace race = new PhaseRace(testCase);
        try (OlderMkl olderMkl = new OlderMkl(testCase)) {
            Stream.concat(Stream.of(Competitor.KRYLANE), Competitor.DIRECT_PEERS.stream())
                    .forEach(competitor -> race.enter(competitor, olderMkl));
            // The peers go first, since the classes that they load make the JIT discard compiled code.
            race.entrants.reversed().forEach(Entrant::warmUp);
            for (int round = 0; round < rounds; round++) {
                progress.accept((double) round / rounds);
                race.entrants.forEach(Entrant::repeat);
            }
        }
        return race.entrants.stream().map(Entrant::result).toList();
    }

    private void enter(Competitor competitor, OlderMkl olderMkl) {
        try {
            competitor.version();
        } catch (IllegalArgumentException e) {
            entrants.add(new Absent(PhaseResult.absent(competitor, "missing", e.getMessage())));
            return;
        }
        try {
            List<PhasedConfiguration> own = competitor.phasedConfigurations(testCase);
            Stream.concat(own.stream(), olderMkl.phasedTwinsOf(competitor, own).stream())
                    .forEach(configuration -> entrants.add(new Runner(competitor, configuration)));
        } catch (IllegalArgumentException e) {
            String status = e instanceof TooLongException ? "skipped" : "failed";
            entrants.add(new Absent(PhaseResult.absent(competitor, status, e.getMessage())));
        }
    }

    private interface Entrant {
        default void warmUp() {}

        default void repeat() {}

        PhaseResult result();
    }

    private record Absent(PhaseResult result) implements Entrant {}

    private final class Runner implements Entrant {
        private final Competitor competitor;
        private final PhasedConfiguration configuration;
        private final List<double[]> times = new ArrayList<>();
        private long entries;
        private double residual;
        private boolean finished;
        private @Nullable PhaseResult failure;

        Runner(Competitor competitor, PhasedConfiguration configuration) {
            this.competitor = competitor;
            this.configuration = configuration;
        }

        @Override
        public void warmUp() {
            Stopwatch clock = new Stopwatch();
            double spent = 0;
            do {
                takeTurn();
                spent += clock.lap();
            } while (competitor.runsOnTheJvm() && !finished && spent < WARM_UP_SECONDS);
            finished |= !competitor.runsOnTheJvm() && spent > Race.LONG_SECONDS;
            if (!finished) {
                times.clear();
            }
        }

        @Override
        public void repeat() {
            if (!finished) {
                System.gc();
                takeTurn();
            }
        }

        private void takeTurn() {
            try {
                Turn turn = configuration.turn().get();
                times.add(turn.seconds());
                entries = turn.entries();
                residual = Math.max(
                        residual, Matrices.relativeResidual(testCase.a().rows(), testCase.b(), turn.x()));
            } catch (IllegalArgumentException | IllegalStateException e) {
                failure = PhaseResult.absent(competitor, "failed", configuration.settings() + ": " + e.getMessage());
                finished = true;
            }
            if (testCase.threads() > 1 && competitor.isMkl()) {
                Mkl.letThreadsRest();
            }
        }

        @Override
        public PhaseResult result() {
            if (failure != null) {
                return failure;
            }
            List<Sample> samples = Arrays.stream(Phase.values())
                    .map(phase -> Sample.of(times.stream()
                            .mapToDouble(turn -> turn[phase.ordinal()])
                            .toArray()))
                    .toList();
            String status = residual <= testCase.tolerance() ? Status.CONVERGED.toString() : "not-converged";
            return new PhaseResult(competitor, status, configuration.settings(), entries, residual, samples);
        }
    }
}
