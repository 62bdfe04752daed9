package org.krylane.perf.lab;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.krylane.perf.Operand;
import org.krylane.perf.Options;

/**
 * The default's time on one matrix over that of the best explicit choice. Each time is the least of all runs so far. A
 * choice is broken off once it has clearly lost.
 */
public final class Regret {
    private static final List<String> CHOICES = List.of(
            "precond=direct",
            "precond=amg",
            "precond=jacobi",
            "precond=ic0",
            "precond=ilu0",
            "precond=ilu0 solver=bicgstab renumber=true",
            "precond=block-triangular",
            "precond=ilut");

    /** A choice that takes this many times the best has lost. Its first runs also pay for the JIT. */
    private static final double LOST = 2;

    private static final double JIT_SECONDS = 0.05;

    /** In each round, a choice is repeated for so long. */
    private static final double TURN_SECONDS = 0.04;

    private final Map<String, String> fixed;
    private final Map<String, Trial> fastest = new HashMap<>();
    private int rounds;

    /** {@code fixed} holds the options that every run has. */
    public Regret(Map<String, String> fixed) {
        this.fixed = fixed;
    }

    /** Runs the default, and then each choice. */
    public void runRound(Operand a, double[] b) {
        repeat(a, b, "", Double.POSITIVE_INFINITY);
        for (String choice : CHOICES) {
            double least = fastest.values().stream()
                    .mapToDouble(trial -> trial.seconds(1))
                    .min()
                    .orElseThrow();
            repeat(a, b, choice, LOST * least + (rounds == 0 ? JIT_SECONDS : 0));
        }
        rounds++;
    }

    private void repeat(Operand a, double[] b, String choice, double allowed) {
        Map<String, String> options = new LinkedHashMap<>(Options.parse(choice));
        options.putAll(fixed);
        for (double spent = 0; spent < TURN_SECONDS; ) {
            Trial trial = Trial.run(a, b, options, allowed);
            fastest.merge(choice, trial, (old, next) -> next.seconds(1) < old.seconds(1) ? next : old);
            spent += trial.seconds(1);
        }
    }

    /** The default's fastest run. */
    public Trial byDefault() {
        return fastest.getOrDefault("", Trial.unsuited(fixed));
    }

    /** The name of the fastest explicit choice, as options. */
    public String bestChoice() {
        return CHOICES.stream().min(Comparator.comparingDouble(this::seconds)).orElseThrow();
    }

    /** The time of a choice, which is infinite if it never converged in time. */
    public double seconds(String choice) {
        return fastest.getOrDefault(choice, Trial.unsuited(fixed)).seconds(1);
    }

    /** The ratio. It is infinite if only the default has failed, and NaN if no choice was done in time. */
    public double ratio() {
        double best = seconds(bestChoice());
        return Double.isFinite(best) ? byDefault().seconds(1) / best : Double.NaN;
    }
}
