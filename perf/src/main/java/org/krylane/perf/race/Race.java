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
import org.krylane.ranks.Ranks;

/**
 * Races whole solves. A first, cold round tries each library's settings and keeps the best; warm rounds then take the
 * libraries in turn. Every answer is judged by its true residual, never by what the library says.
 */
public final class Race {
    /** A peer that took longer is not run again: nothing in it warms up, and the noise is small beside the time. */
    private static final double LONG_SECONDS = 10;

    /** A lap this short is repeated before settings are ranked, or a library's start-up would decide among them. */
    private static final double SHORT_SECONDS = 0.1;

    private static final int RETRIES = 2;

    /** The JIT needs about this much running time before our code is warm. */
    private static final double WARM_UP_SECONDS = 3;

    private static final int MOST_WARM_UPS = 4000;

    /** From this many rows a lap on the JVM starts with the last one's arrays freed, as a native lap does. */
    private static final int LARGE = 20_000;

    private final Course course;
    private final Map<Racer, Finish> absent = new EnumMap<>(Racer.class);
    private final Map<Racer, Runner> runners = new EnumMap<>(Racer.class);

    private record Runner(Entrant entrant, Lap cold, double fastest, double residual, List<Lap> warm) {}

    private Race(Course course) {
        this.course = course;
    }

    /** Returns our finish, then each peer's. {@code progress} hears what is running. */
    public static List<Finish> run(Course course, List<Racer> peers, int rounds, Consumer<String> progress) {
        Race race = new Race(course);
        List<Racer> racers = Stream.concat(Stream.of(Racer.KRYLANE), peers.stream())
                .distinct()
                .toList();
        for (Racer racer : racers) {
            progress.accept(racer + ", first run");
            race.qualify(racer);
        }
        race.warmUp();
        for (int round = 1; round <= rounds; round++) {
            progress.accept("round " + round + " of " + rounds);
            race.runners.forEach(race::repeat);
        }
        return racers.stream().map(race::finish).toList();
    }

    private void qualify(Racer racer) {
        if (course.ranks().areSeveral() && racer != Racer.KRYLANE && racer != Racer.BOOMERAMG) {
            absent.put(racer, Finish.absent(racer, "skipped", "it is raced on one rank only"));
            return;
        }
        try {
            racer.version();
        } catch (IllegalArgumentException e) {
            absent.put(racer, Finish.absent(racer, "missing", e.getMessage()));
            return;
        }
        Consumer<Runnable> guarded = action -> {
            try {
                action.run();
            } catch (RuntimeException e) {
                if (racer == Racer.KRYLANE) {
                    throw e;
                }
                absent.put(racer, Finish.absent(racer, "failed", e.getMessage()));
            }
        };
        guarded.accept(() -> racer.entrants(course).forEach(entrant -> guarded.accept(() -> tryOut(racer, entrant))));
    }

    private void tryOut(Racer racer, Entrant entrant) {
        Lap lap = run(racer, entrant);
        double fastest = lap.seconds();
        for (int retry = 0; retry < RETRIES && lap.seconds() < SHORT_SECONDS; retry++) {
            fastest = Math.min(fastest, run(racer, entrant).seconds());
        }
        double residual = Matrices.relativeResidual(course.a().rows(), course.b(), lap.x());
        Runner runner = new Runner(entrant, lap, fastest, residual, new ArrayList<>());
        Comparator<Runner> better = Comparator.<Runner>comparingDouble(r -> Math.max(r.residual, course.tolerance()))
                .thenComparingDouble(Runner::fastest);
        runners.merge(racer, runner, (old, next) -> better.compare(old, next) <= 0 ? old : next);
    }

    /** Comes after the peers' first runs, since the classes that they load make the JIT discard our compiled code. */
    private void warmUp() {
        Runner ours = Objects.requireNonNull(runners.get(Racer.KRYLANE));
        for (double spent = 0; ours.cold.seconds() < LONG_SECONDS && spent < WARM_UP_SECONDS; ) {
            spent += Math.max(run(Racer.KRYLANE, ours.entrant).seconds(), WARM_UP_SECONDS / MOST_WARM_UPS);
        }
    }

    private void repeat(Racer racer, Runner runner) {
        if (racer == Racer.KRYLANE || (runner.cold.seconds() < LONG_SECONDS && runner.residual <= course.tolerance())) {
            Lap lap = run(racer, runner.entrant);
            runner.warm.add(new Lap(new double[0], lap.iterations(), lap.setupSeconds(), lap.solveSeconds()));
        }
    }

    private Lap run(Racer racer, Entrant entrant) {
        if (course.b().length >= LARGE && (racer == Racer.KRYLANE || racer == Racer.MTJ)) {
            System.gc();
        }
        Lap lap = entrant.solve().get();
        if (course.threads() > 1 && (racer == Racer.MKL || racer == Racer.PARDISO)) {
            Mkl.letThreadsRest();
        }
        Ranks ranks = course.ranks(); // all must see the same times, since they decide what runs next
        return new Lap(lap.x(), lap.iterations(), ranks.max(lap.setupSeconds()), ranks.max(lap.solveSeconds()));
    }

    private Finish finish(Racer racer) {
        Runner runner = runners.get(racer);
        if (runner == null) {
            return Objects.requireNonNull(absent.get(racer));
        }
        List<Lap> laps = runner.warm.isEmpty() ? List.of(runner.cold) : runner.warm;
        Function<ToDoubleFunction<Lap>, Sample> sample =
                part -> Sample.of(laps.stream().mapToDouble(part).toArray());
        return new Finish(
                racer,
                runner.residual <= course.tolerance() ? Status.CONVERGED.toString() : "not-converged",
                runner.entrant.settings(),
                runner.cold.iterations(),
                runner.residual,
                sample.apply(Lap::setupSeconds).median(),
                sample.apply(Lap::solveSeconds).median(),
                runner.cold.seconds(),
                sample.apply(Lap::seconds).spread());
    }
}
