package org.krylane.perf.lab;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.krylane.kernels.spmv.Layouts;
import org.krylane.perf.Operand;
import org.krylane.perf.Options;

/**
 * Searches within a time budget: preconditioners first, then methods, layouts and threads for the best so far. A trial
 * is broken off once it has clearly lost, and the leaders are timed again at the end, when the JIT has warmed to them.
 */
public final class Tuner {
    private static final List<String> PRECONDITIONERS = List.of(
            "",
            "precond=amg",
            "precond=ilu0",
            "precond=ic0",
            "precond=jacobi",
            "precond=ssor omega=1.2",
            "precond=cif theta=0.95",
            "precond=amg sweeps=1",
            "precond=amg cycle=v",
            "precond=direct max-work=1e11",
            "precond=amg coarsening=pairwise",
            "precond=amg coarsening=classical",
            "precond=amg coarsening=smoothed",
            "precond=block-triangular",
            "precond=ilut",
            "precond=ilut drop=1e-4 fill=30",
            "precond=spai",
            "precond=none");
    private static final List<String> METHODS = List.of(
            "solver=cg", "solver=bicgstab", "solver=fgmres restart=12", "solver=gmres restart=60", "solver=minres");

    /** A trial that takes this many times the best is broken off. A first run also pays for the JIT. */
    private static final double LOST = 3;

    private static final double JIT_SECONDS = 0.5;
    private static final int LEADERS = 4;

    private final Operand a;
    private final double[] b;
    private final Map<String, String> fixed;
    private final int solves;
    private final long start = System.nanoTime();
    private final double budget;
    private final Map<Map<String, String>, Trial> trials = new LinkedHashMap<>();
    private final BiConsumer<Double, String> progress;

    /** {@code fixed} holds the options that every trial has, and {@code solves} is how many share a set-up. */
    public Tuner(
            Operand a,
            double[] b,
            Map<String, String> fixed,
            int solves,
            double budget,
            BiConsumer<Double, String> progress) {
        this.a = a;
        this.b = b;
        this.fixed = fixed;
        this.solves = solves;
        this.budget = budget;
        this.progress = progress;
    }

    /** Returns the trials, best first. The default is always among them, even if it takes the whole budget. */
    public List<Trial> run() {
        vary(Map.of(), PRECONDITIONERS, 0.55);
        vary(best(), METHODS, 0.7);
        vary(
                best(),
                Stream.concat(
                                Layouts.NAMES.stream().skip(1).map(name -> "layout=" + name),
                                Stream.of("threads=1").filter(one -> !fixed.containsKey("threads")))
                        .toList(),
                0.85);
        for (int round = 0; round < 20 && spent() < 1; round++) {
            ranked().stream()
                    .limit(LEADERS)
                    .filter(Trial::converged)
                    .takeWhile(trial -> spent() < 1)
                    .forEach(trial -> attempt(trial.options()));
        }
        return ranked();
    }

    private void vary(Map<String, String> base, List<String> changes, double until) {
        for (String change : changes) {
            Map<String, String> options = new LinkedHashMap<>(base);
            options.putAll(Options.parse(change));
            options.putAll(fixed);
            for (int run = 0; run < 2 && (trials.isEmpty() || spent() < until); run++) {
                if (!attempt(options)) {
                    break;
                }
            }
        }
    }

    private double spent() {
        return (System.nanoTime() - start) / 1e9 / budget;
    }

    private List<Trial> ranked() {
        return trials.values().stream()
                .sorted(Comparator.comparingDouble(trial -> trial.seconds(solves)))
                .toList();
    }

    private Map<String, String> best() {
        return ranked().getFirst().options();
    }

    private boolean attempt(Map<String, String> options) {
        progress.accept(spent(), options.toString());
        double allowed = trials.isEmpty()
                ? Double.POSITIVE_INFINITY
                : Math.min(LOST * ranked().getFirst().seconds(solves) + JIT_SECONDS, budget * (1 - spent()));
        Trial trial = Trial.run(a, b, options, allowed);
        trials.merge(options, trial, (old, next) -> next.seconds(solves) < old.seconds(solves) ? next : old);
        return trial.converged();
    }
}
