package org.krylane.perf.lab;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.krylane.kernels.spmv.Layouts;
import org.krylane.perf.Operand;
import org.krylane.perf.Options;

/**
 * Searches within a time budget: preconditioners first, then methods, layouts and threads for the best so far. Each
 * stage adds its candidates to one {@link Tournament}.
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

    private final Map<String, String> fixed;
    private final long start = System.nanoTime();
    private final double budget;
    private final Tournament tournament;

    /** {@code fixed} holds the options that every trial has, and {@code solves} is how many share a set-up. */
    public Tuner(
            Operand a,
            double[] b,
            Map<String, String> fixed,
            int solves,
            double budget,
            BiConsumer<Double, String> progress) {
        this.fixed = fixed;
        this.budget = budget;
        tournament = new Tournament(solves, this::elapsed, (options, allowed) -> {
            progress.accept(elapsed() / budget, options.toString());
            return Trial.run(a, b, options, allowed);
        });
    }

    /** Returns the standings, with the winner first. The default is among them, even if it takes the whole budget. */
    public List<Standing> run() {
        vary(Map.of(), PRECONDITIONERS, 0.45);
        vary(best(), METHODS, 0.6);
        vary(
                best(),
                Stream.concat(
                                Layouts.NAMES.stream().skip(1).map(name -> "layout=" + name),
                                Stream.of("threads=1").filter(one -> !fixed.containsKey("threads")))
                        .toList(),
                1);
        return tournament.standings();
    }

    private void vary(Map<String, String> base, List<String> changes, double until) {
        for (String change : changes) {
            Map<String, String> options = new LinkedHashMap<>(base);
            options.putAll(Options.parse(change));
            options.putAll(fixed);
            tournament.enter(options);
        }
        tournament.playUntil(until * budget);
    }

    private double elapsed() {
        return (System.nanoTime() - start) / 1e9;
    }

    private Map<String, String> best() {
        return tournament.standings().getFirst().trial().options();
    }
}
