package org.krylane.perf.lab;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.krylane.perf.Comparison;

/**
 * Times sets of options in rounds. Each gets a turn of the same length in a round, so all are warmed alike and see the
 * same machine. One that is far behind rests between turns, but is never dropped: its code may only be waiting for the
 * JIT.
 */
final class Tournament {
    /** One that takes this many times the best is far behind. */
    private static final double BEHIND = 3;

    /** The JIT needs about so long for the code that one set of options runs. */
    private static final double JIT_SECONDS = 0.5;

    /** A turn repeats a short run for so long, so that it does not only find the cache as another has left it. */
    private static final double TURN_SECONDS = 0.01;

    private final int solves;
    private final DoubleSupplier clock;
    private final Runner runner;
    private final Map<Map<String, String>, Player> players = new LinkedHashMap<>();
    private int rounds;
    private int roundOfLastEntry;

    /** Sets up and solves once, and breaks off after so many seconds. */
    interface Runner {
        Trial run(Map<String, String> options, double allowed);
    }

    private static final class Player {
        /** The median run of each turn, by round. */
        final NavigableMap<Integer, Trial> turns = new TreeMap<>();

        /** The seconds that it may still use while it is far behind. Each round adds half a turn. */
        double credit = JIT_SECONDS;

        Trial latest() {
            return Objects.requireNonNull(turns.lastEntry()).getValue();
        }

        /** The same input gives the same result, so a failure is final. */
        boolean hasFailed() {
            return !turns.isEmpty() && !latest().converged() && !latest().wasBrokenOff();
        }
    }

    Tournament(int solves, DoubleSupplier clock, Runner runner) {
        this.solves = solves;
        this.clock = clock;
        this.runner = runner;
    }

    /** Among equals, the earlier entry wins. The first never rests. */
    void enter(Map<String, String> options) {
        if (players.putIfAbsent(options, new Player()) == null) {
            roundOfLastEntry = rounds;
        }
    }

    /** Plays until the clock shows this time. The very first run is never broken off. */
    void playUntil(double end) {
        do {
            playRound(end);
        } while (clock.getAsDouble() < end && !players.values().stream().allMatch(Player::hasFailed));
    }

    private void playRound(double end) {
        boolean first = true;
        for (Map.Entry<Map<String, String>, Player> entry : players.entrySet()) {
            Player player = entry.getValue();
            boolean anyPlayed = rounds > 0 || !first;
            double left = anyPlayed ? end - clock.getAsDouble() : Double.POSITIVE_INFINITY;
            if (left > 0 && !player.hasFailed() && (first || !rests(player))) {
                play(entry.getKey(), player, left);
            }
            first = false;
        }
        rounds++;
    }

    private boolean rests(Player player) {
        Trial best = latestBest();
        if (player.turns.isEmpty() || best == null || seconds(player.latest()) <= BEHIND * seconds(best)) {
            return false;
        }
        player.credit += Math.max(TURN_SECONDS, best.seconds(1)) / 2;
        return player.credit < 0;
    }

    private @Nullable Trial latestBest() {
        return players.values().stream()
                .filter(player -> !player.turns.isEmpty())
                .map(Player::latest)
                .filter(Trial::converged)
                .min(Comparator.comparingDouble(this::seconds))
                .orElse(null);
    }

    private void play(Map<String, String> options, Player player, double left) {
        Trial best = latestBest();
        double allowed = best == null ? Double.POSITIVE_INFINITY : BEHIND * seconds(best) + JIT_SECONDS;
        List<Trial> runs = new ArrayList<>();
        double start = clock.getAsDouble();
        do {
            runs.add(runner.run(options, Math.min(allowed, left)));
        } while (runs.getLast().converged() && clock.getAsDouble() - start < TURN_SECONDS);
        Trial last = runs.getLast();
        Trial trial = last.converged() ? median(runs) : last;
        if (best != null && seconds(trial) > BEHIND * seconds(best)) {
            player.credit -= clock.getAsDouble() - start;
        }
        // A run that the end of the budget has broken off shows nothing.
        if (!last.wasBrokenOff() || allowed <= left) {
            player.turns.put(rounds, trial);
        }
    }

    private double seconds(Trial trial) {
        return trial.seconds(solves);
    }

    private Trial median(Collection<Trial> trials) {
        return trials.stream()
                .sorted(Comparator.comparingDouble(this::seconds))
                .toList()
                .get((trials.size() - 1) / 2);
    }

    /** Those that tie with the fastest come first, in the order of entry, and then the others by their times. */
    List<Standing> standings() {
        List<Map<Integer, Trial>> counted = players.values().stream()
                .filter(player -> !player.turns.isEmpty())
                .map(this::warmTurns)
                .toList();
        Map<Integer, Trial> fastest = counted.stream()
                .min(Comparator.comparingDouble(turns -> seconds(median(turns.values()))))
                .orElseThrow();
        return counted.stream()
                .map(turns -> standing(turns, fastest))
                .sorted(Comparator.comparingDouble(standing ->
                        standing.versusBest().tie() ? 0 : standing.versusBest().ratio()))
                .toList();
    }

    /** The turns in the later half of the rounds that all have shared, or else the player's last. */
    private Map<Integer, Trial> warmTurns(Player player) {
        int from = (roundOfLastEntry + rounds - 1) / 2;
        return player.turns.tailMap(Math.min(from, player.turns.lastKey()), true);
    }

    /** A turn is set beside the fastest's in the same round, or beside its median if it had none there. */
    private Standing standing(Map<Integer, Trial> turns, Map<Integer, Trial> fastest) {
        Trial typical = median(turns.values());
        if (!typical.converged()) {
            return new Standing(typical, new Comparison(Double.POSITIVE_INFINITY, false), 0);
        }
        Trial usual = median(fastest.values());
        double[] own = turns.values().stream().mapToDouble(this::seconds).toArray();
        double[] others = turns.keySet().stream()
                .map(round -> fastest.getOrDefault(round, usual))
                .mapToDouble(trial -> seconds(trial.converged() ? trial : usual))
                .toArray();
        return new Standing(typical, Comparison.of(own, others), own.length);
    }
}
