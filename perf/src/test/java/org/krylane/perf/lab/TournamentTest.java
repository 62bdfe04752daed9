package org.krylane.perf.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

/** Runs on a clock of its own, so that every time is known. */
class TournamentTest {
    private final Map<String, IntToDoubleFunction> times = new HashMap<>();
    private final Map<String, Integer> runs = new HashMap<>();
    private final Map<String, Double> spent = new HashMap<>();
    private final Tournament tournament = new Tournament(1, () -> this.now, this::run);
    private DoubleUnaryOperator load = time -> 1;
    private double now;

    /** A time of NaN stands for a breakdown. */
    private Trial run(Map<String, String> options, double allowed) {
        String name = options.get("name");
        double seconds = times.get(name).applyAsDouble(runs.merge(name, 1, Integer::sum)) * load.applyAsDouble(now);
        double taken = Double.isNaN(seconds) ? 1e-3 : Math.min(seconds, allowed);
        now += taken;
        spent.merge(name, taken, Double::sum);
        String status = Double.isNaN(seconds) ? "breakdown" : seconds > allowed ? Trial.TOO_SLOW : "converged";
        return new Trial(options, status, 1, 0, seconds, "", 0);
    }

    private void enter(String name, IntToDoubleFunction secondsOfRun) {
        times.put(name, secondsOfRun);
        tournament.enter(Map.of("name", name));
    }

    private List<String> ranking() {
        return tournament.standings().stream()
                .map(standing -> standing.trial().options().get("name")
                        + (standing.versusBest().tie() ? "=" : ""))
                .toList();
    }

    @Test
    void theSameAlgorithmTiesAndTheEarlierEntryLeads() {
        Random noise = new Random(1);
        enter("slower", run -> 1.3e-3 * (1 + 0.2 * noise.nextDouble()));
        enter("first", run -> 1.02e-3 * (1 + 0.2 * noise.nextDouble()));
        enter("second", run -> 1e-3 * (1 + 0.2 * noise.nextDouble()));
        tournament.playUntil(3);
        assertThat(ranking()).containsExactly("first=", "second=", "slower");
        assertThat(tournament.standings().getLast().versusBest().ratio()).isCloseTo(1.3, within(0.05));
    }

    @Test
    void oneThatIsSlowOnlyUntilItIsCompiledWins() {
        enter("steady", run -> 2e-3);
        enter("late", run -> run == 1 ? 0.9 : run < 20 ? 0.05 : 1e-3);
        tournament.playUntil(10);
        assertThat(ranking()).containsExactly("late=", "steady");
    }

    @Test
    void aMachineThatChangesItsSpeedFavoursNoEntry() {
        load = time -> time < 2 ? 1 : 2;
        enter("early", run -> 1.3e-3);
        tournament.playUntil(2);
        enter("late", run -> 1e-3);
        tournament.playUntil(3);
        assertThat(ranking()).containsExactly("late=", "early");
        assertThat(tournament.standings().getLast().versusBest().ratio()).isCloseTo(1.3, within(1e-9));
    }

    @Test
    void aSlowOneTakesLessTimeThanTheBestAndAFailureRunsOnce() {
        enter("best", run -> 1e-3);
        enter("failing", run -> Double.NaN);
        enter("endless", run -> 1e6);
        enter("slow", run -> 0.2);
        tournament.playUntil(10);
        assertThat(ranking()).containsExactly("best=", "slow", "failing", "endless");
        assertThat(runs).containsEntry("failing", 1);
        assertThat(spent.get("best")).isGreaterThan(spent.get("slow")).isGreaterThan(spent.get("endless"));
        assertThat(now).isLessThan(10.02);
    }

    @Test
    void theFirstRunEndsWhateverTheBudget() {
        enter("default", run -> 50);
        enter("other", run -> 1);
        tournament.playUntil(2);
        tournament.playUntil(3);
        assertThat(ranking()).containsExactly("default=");
        assertThat(now).isEqualTo(50);
    }

    @Test
    void itEndsAtOnceIfAllFail() {
        enter("one", run -> Double.NaN);
        enter("two", run -> Double.NaN);
        tournament.playUntil(100);
        assertThat(ranking()).containsExactly("one", "two");
        assertThat(now).isLessThan(1);
    }
}
