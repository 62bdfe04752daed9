package org.krylane.perf.lab;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.krylane.Explanation;
import org.krylane.SolveResult;
import org.krylane.Solver;
import org.krylane.Status;
import org.krylane.perf.Operand;

/**
 * One set of options, at its best time. The times are NaN if it did not converge, and {@code status} then says why.
 *
 * @param preconditioner the one in use at the end
 * @param droppedShare the part of the time that went to attempts which were given up
 */
public record Trial(
        Map<String, String> options,
        String status,
        int iterations,
        double setupSeconds,
        double solveSeconds,
        String preconditioner,
        double droppedShare) {
    static final String TOO_SLOW = "too slow";

    /** Sets up and solves once, and breaks off after so many seconds. */
    static Trial run(Operand a, double[] b, Map<String, String> options, double allowed) {
        long begun = System.nanoTime();
        try (Solver solver = a.builder()
                .configure(options)
                .cancelWhen(() -> (System.nanoTime() - begun) / 1e9 > allowed)
                .build()) {
            SolveResult result = solver.solve(b, new double[b.length]);
            if (!result.converged()) {
                return failed(
                        options,
                        result.status() == Status.CANCELLED
                                ? TOO_SLOW
                                : result.status().toString(),
                        result.iterations());
            }
            boolean movedOn = result.notes().stream()
                            .filter(note -> note.startsWith("auto"))
                            .count()
                    > 1;
            double dropped = !movedOn
                    ? 0
                    : solver.explain().dropped().stream()
                            .mapToDouble(Explanation.Attempt::seconds)
                            .sum();
            return new Trial(
                    options,
                    result.status().toString(),
                    result.iterations(),
                    result.setupSeconds(),
                    result.solveSeconds(),
                    result.preconditioner(),
                    dropped / (result.setupSeconds() + result.solveSeconds()));
        } catch (IllegalArgumentException e) {
            return unsuited(options);
        }
    }

    static Trial unsuited(Map<String, String> options) {
        return failed(options, "does not apply", 0);
    }

    private static Trial failed(Map<String, String> options, String status, int iterations) {
        return new Trial(options, status, iterations, Double.NaN, Double.NaN, "", Double.NaN);
    }

    public boolean converged() {
        return status.equals(Status.CONVERGED.toString());
    }

    boolean wasBrokenOff() {
        return status.equals(TOO_SLOW);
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
