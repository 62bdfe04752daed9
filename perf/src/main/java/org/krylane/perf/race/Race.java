package org.krylane.perf.race;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.krylane.Status;
import org.krylane.bridge.mkl.Mkl;
import org.krylane.perf.Matrices;
import org.krylane.perf.Sample;
import org.krylane.perf.Stopwatch;
import org.krylane.ranks.Ranks;

/**
 * Races whole solves. A first, cold round tries each library's settings and keeps the best; warm rounds then take the
 * libraries in turn. Every answer is judged by its true residual, never by what the library says.
 */
public final class Race {
    /** A peer that took longer is not run again: nothing in it warms up, and the noise is small beside the time. */
    static final double LONG_SECONDS = 10;

    /** A run this short is repeated before settings are ranked, or a library's start-up would decide among them. */
    private static final double SHORT_SECONDS = 0.1;

    private static final int RETRIES = 2;

    /** The JIT needs about this much running time before our code is warm. */
    private static final double WARM_UP_SECONDS = 3;

    private static final double PEER_WARM_UP_SECONDS = 1;

    private static final int MOST_WARM_UPS = 4000;

    /** From this many entries a run on the JVM starts with the last one's arrays freed, as a native run does. */
    private static final int LARGE = 100_000;

    private final TestCase testCase;
    private final OlderMkl olderMkl;
    private final Map<Competitor, RaceResult> absent = new EnumMap<>(Competitor.class);
    private final Map<Competitor, Candidate> chosen = new EnumMap<>(Competitor.class);

    private record Candidate(
            Configuration configuration, TimedRun cold, double fastest, double residual, List<TimedRun> warm) {}

    private Race(TestCase testCase, OlderMkl olderMkl) {
        this.testCase = testCase;
        this.olderMkl = olderMkl;
    }

    /** Returns our result, then each peer's. {@code progress} hears what is running. */
    public static List<RaceResult> run(
            TestCase testCase, List<Competitor> peers, int rounds, Consumer<String> progress) {
        try (OlderMkl olderMkl = new OlderMkl(testCase)) {
            return new Race(testCase, olderMkl).run(peers, rounds, progress);
        }
    }

    private List<RaceResult> run(List<Competitor> peers, int rounds, Consumer<String> progress) {
        List<Competitor> competitors = Stream.concat(Stream.of(Competitor.KRYLANE), peers.stream())
                .distinct()
                .toList();
        for (Competitor competitor : competitors) {
            progress.accept(competitor + ", first run");
            chooseConfiguration(competitor);
        }
        competitors.reversed().forEach(this::warmUp);
        for (int round = 1; round <= rounds; round++) {
            progress.accept("round " + round + " of " + rounds);
            chosen.forEach(this::repeat);
        }
        return competitors.stream().map(this::result).toList();
    }

    private void chooseConfiguration(Competitor competitor) {
        if (testCase.ranks().areSeveral() && competitor != Competitor.KRYLANE && competitor != Competitor.BOOMERAMG) {
            absent.put(competitor, RaceResult.absent(competitor, "skipped", "it is raced on one rank only"));
            return;
        }
        try {
            competitor.version();
        } catch (IllegalArgumentException e) {
            absent.put(competitor, RaceResult.absent(competitor, "missing", e.getMessage()));
            return;
        }
        Consumer<Runnable> guarded = action -> {
            try {
                action.run();
            } catch (RuntimeException e) {
                if (competitor == Competitor.KRYLANE) {
                    throw e;
                }
                String status = e instanceof TooLongException ? "skipped" : "failed";
                absent.put(competitor, RaceResult.absent(competitor, status, e.getMessage()));
            }
        };
        guarded.accept(() -> {
            List<Configuration> own = competitor.configurations(testCase);
            Stream.concat(own.stream(), olderMkl.twinsOf(competitor, own).stream())
                    .forEach(configuration -> guarded.accept(() -> tryConfiguration(competitor, configuration)));
        });
    }

    private void tryConfiguration(Competitor competitor, Configuration configuration) {
        TimedRun run = time(competitor, configuration);
        double fastest = run.seconds();
        for (int retry = 0; retry < RETRIES && run.seconds() < SHORT_SECONDS; retry++) {
            fastest = Math.min(fastest, time(competitor, configuration).seconds());
        }
        double residual = Matrices.relativeResidual(testCase.a().rows(), testCase.b(), run.x());
        Candidate candidate = new Candidate(configuration, run, fastest, residual, new ArrayList<>());
        Comparator<Candidate> better = Comparator.<Candidate>comparingDouble(
                        r -> Math.max(r.residual, testCase.tolerance()))
                .thenComparingDouble(Candidate::fastest);
        chosen.merge(competitor, candidate, (old, next) -> better.compare(old, next) <= 0 ? old : next);
    }

    /**
     * Comes after all first runs, since the classes that they load make the JIT discard compiled code. A peer's plain
     * loops are compiled within one long run.
     */
    private void warmUp(Competitor competitor) {
        Candidate candidate = chosen.get(competitor);
        boolean ours = competitor == Competitor.KRYLANE;
        double wanted = ours ? WARM_UP_SECONDS : PEER_WARM_UP_SECONDS;
        if (candidate == null
                || !competitor.runsOnTheJvm()
                || candidate.cold.seconds() >= (ours ? LONG_SECONDS : wanted)) {
            return;
        }
        double least = wanted / MOST_WARM_UPS;
        Stopwatch.repeatFor(
                wanted,
                () -> Math.max(least, time(competitor, candidate.configuration).seconds()));
    }

    private void repeat(Competitor competitor, Candidate candidate) {
        if (competitor == Competitor.KRYLANE
                || (candidate.cold.seconds() < LONG_SECONDS && candidate.residual <= testCase.tolerance())) {
            TimedRun run = time(competitor, candidate.configuration);
            candidate.warm.add(new TimedRun(new double[0], run.iterations(), run.setupSeconds(), run.solveSeconds()));
        }
    }

    private TimedRun time(Competitor competitor, Configuration configuration) {
        if (testCase.a().rows().own().nonzeros() >= LARGE && competitor.runsOnTheJvm()) {
            System.gc();
        }
        TimedRun run = configuration.solve().get();
        if (testCase.threads() > 1 && competitor.isMkl()) {
            Mkl.letThreadsRest();
        }
        Ranks ranks = testCase.ranks(); // all must see the same times, since they decide what runs next
        return new TimedRun(run.x(), run.iterations(), ranks.max(run.setupSeconds()), ranks.max(run.solveSeconds()));
    }

    private RaceResult result(Competitor competitor) {
        Candidate candidate = chosen.get(competitor);
        if (candidate == null) {
            return Objects.requireNonNull(absent.get(competitor));
        }
        List<TimedRun> runs = candidate.warm.isEmpty() ? List.of(candidate.cold) : candidate.warm;
        Function<ToDoubleFunction<TimedRun>, Sample> sample =
                part -> Sample.of(runs.stream().mapToDouble(part).toArray());
        return new RaceResult(
                competitor,
                candidate.residual <= testCase.tolerance() ? Status.CONVERGED.toString() : "not-converged",
                candidate.configuration.settings(),
                candidate.cold.iterations(),
                candidate.residual,
                sample.apply(TimedRun::setupSeconds).median(),
                sample.apply(TimedRun::solveSeconds).median(),
                candidate.cold.seconds(),
                sample.apply(TimedRun::seconds).spread());
    }
}
