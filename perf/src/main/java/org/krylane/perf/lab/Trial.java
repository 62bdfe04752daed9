package org.krylane.perf.lab;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.krylane.Status;

/** One set of options, at its best time. The times are NaN if it did not converge, and {@code status} then says why. */
public record Trial(
        Map<String, String> options, String status, int iterations, double setupSeconds, double solveSeconds) {
    public boolean converged() {
        return status.equals(Status.CONVERGED.toString());
    }

    /** The time for one set-up and so many solves, which is infinite for a failure. */
    public double seconds(int solves) {
        return converged() ? setupSeconds + solves * solveSeconds : Double.POSITIVE_INFINITY;
    }

    /** The options of {@code krylane solve} that choose this. */
    public String flags() {
        return options.entrySet().stream()
                .map(option -> List.of("solver", "precond", "threads", "tol").contains(option.getKey())
                        ? "--" + option.getKey() + " " + option.getValue()
                        : "--set " + option)
                .collect(Collectors.joining(" "));
    }

    /** The same in Java. */
    public String java() {
        String pairs = options.entrySet().stream()
                .map(option -> "\"" + option.getKey() + "\", \"" + option.getValue() + "\"")
                .collect(Collectors.joining(", "));
        return "Solver solver = Solver.builder(a)\n        .configure(Map.of(" + pairs + "))\n        .build();";
    }
}
