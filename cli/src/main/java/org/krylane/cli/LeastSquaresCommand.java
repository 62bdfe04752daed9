package org.krylane.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.LeastSquares;
import org.krylane.LeastSquaresResult;
import org.krylane.SparseMatrix;
import org.krylane.io.MatrixFiles;
import org.krylane.perf.Archives;
import org.krylane.perf.Matrices;
import org.krylane.perf.Table;
import org.krylane.recipe.Parameter;
import org.krylane.stopping.Controls;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code krylane least-squares}. */
@Command(
        description =
                "Minimises ||W (A x - b)||^2 + D^2 ||x||^2 for a matrix of any shape. Where several x fit equally well,"
                        + " it gives the one of least norm.",
        sortOptions = false,
        footer = {
            "%nExamples:",
            "  krylane least-squares A.mtx --rhs b.mtx -o x.mtx",
            "  krylane least-squares A.mtx --rhs b.mtx --weights w.txt --variances v.mtx"
        })
final class LeastSquaresCommand extends Subcommand {
    private static final Parameter<String> SOLVER = Parameter.choice("solver", List.of("auto", "direct", "lsmr"), "");
    private static final Parameter<Double> DAMPING =
            Parameter.real("damping", 0, value -> value >= 0, "of at least 0", "");

    @Parameters(paramLabel = "MATRIX", description = "A matrix file.")
    String name = "";

    @Option(
            names = "--rhs",
            paramLabel = "FILE",
            required = true,
            description = "The right-hand side, or several as columns.")
    Path rhs = Path.of("");

    @Option(
            names = "--weights",
            paramLabel = "FILE",
            description = "The diagonal of W: a factor on each row's residual (default: 1).")
    @Nullable
    Path weights;

    @Option(names = "--damping", paramLabel = "D", description = "The weight of ||x|| (default: 0).")
    String damping = "0";

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Write x as a Matrix Market array.")
    @Nullable
    Path output;

    @Option(
            names = "--variances",
            paramLabel = "FILE",
            description = "Write each unknown's variance: the diagonal of (A' W^2 A + D^2)^-1.")
    @Nullable
    Path variances;

    @Option(names = "--solver", paramLabel = "NAME", description = "auto, direct or lsmr (default: auto).")
    String solver = SOLVER.fallback();

    @Option(names = "--tol", paramLabel = "T", description = "Where lsmr may stop (default: at the level of rounding).")
    String tolerance = "0";

    @Option(names = "--max-iter", paramLabel = "N", description = "The iteration limit of lsmr (default: 10000).")
    String maxIterations = Controls.MAX_ITERATIONS.defaultText();

    @Override
    int run(Report report) throws IOException {
        checkOutputs(output, variances);
        LeastSquares.Algorithm algorithm =
                LeastSquares.Algorithm.valueOf(SOLVER.parse(solver).toUpperCase(Locale.ROOT));
        double d = DAMPING.parse(damping);
        double aim = Controls.TOLERANCE.parse(tolerance);
        int limit = Controls.MAX_ITERATIONS.parse(maxIterations);
        SparseMatrix a = read(reading -> Matrices.load(name, reading));
        double[][] b = columns(rhs, a);
        LeastSquares.Builder builder = LeastSquares.builder(a)
                .algorithm(algorithm)
                .damping(d)
                .tolerance(aim)
                .maxIterations(limit)
                .threads(threads());
        if (weights != null) {
            weigh(builder, weights, a);
        }
        VectorModule.skipFor((long) a.nonzeros() * b.length);
        double[][] x = new double[b.length][a.columns()];
        List<LeastSquaresResult> results;
        try (ProgressLine progress = progress("least-squares");
                LeastSquares fit = builder.cancelWhen(progress.heartbeat("setting up"))
                        .listener((iteration, error) ->
                                progress.showResidual(iteration, error, Math.max(aim, Math.ulp(1.0))))
                        .build()) {
            results = IntStream.range(0, b.length)
                    .mapToObj(k -> fit.solve(b[k], x[k]))
                    .toList();
            if (output != null) {
                MatrixFiles.writeColumns(output, x);
            }
            if (variances != null) {
                writeVariances(variances, fit);
            }
        }
        report.put("matrix", name)
                .put("rows", a.rows())
                .put("unknowns", a.columns())
                .put("nonzeros", a.nonzeros())
                .line("matrix", name + ", a " + a)
                .item("rhs", "right-hand side", rhs.toString())
                .put("damping", d);
        return describe(report, results);
    }

    private double[][] columns(Path file, SparseMatrix a) throws IOException {
        return SystemOptions.fitted(file, read(reading -> Archives.readColumns(file, reading)), a.rows());
    }

    private void weigh(LeastSquares.Builder builder, Path file, SparseMatrix a) throws IOException {
        double[][] columns = columns(file, a);
        if (columns.length != 1) {
            throw new IllegalArgumentException(
                    file + ": expected one column of weights, but there are " + columns.length);
        }
        try {
            builder.weights(columns[0]);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
        }
    }

    /** Matrix Market has no infinity, so the largest double stands for it. */
    private void writeVariances(Path file, LeastSquares fit) throws IOException {
        double[] values;
        try {
            values = fit.variances();
        } catch (IllegalStateException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
        long infinite = Arrays.stream(values).filter(Double::isInfinite).count();
        if (infinite > 0) {
            warn(infinite + " unknowns have an infinite variance, which is written as " + Double.MAX_VALUE);
        }
        MatrixFiles.writeColumns(
                file,
                Arrays.stream(values)
                        .map(value -> Math.min(value, Double.MAX_VALUE))
                        .toArray());
    }

    /** Several right-hand sides report as one solve: the first failure, the largest norms, and the totals. */
    private static int describe(Report report, List<LeastSquaresResult> results) {
        LeastSquaresResult worst = results.stream()
                .filter(result -> !result.converged())
                .findFirst()
                .orElse(results.getLast());
        double seconds =
                results.stream().mapToDouble(LeastSquaresResult::solveSeconds).sum();
        report.item("solver", "solver", worst.method()).put("notes", worst.notes());
        worst.notes().forEach(note -> report.line("note", note));
        report.item("status", "status", worst.status())
                .item(
                        "iterations",
                        "iterations",
                        results.stream()
                                .mapToLong(LeastSquaresResult::iterations)
                                .sum())
                .item(
                        "residualNorm",
                        "residual norm",
                        results.stream()
                                .mapToDouble(LeastSquaresResult::residualNorm)
                                .max()
                                .orElse(0))
                .item(
                        "optimality",
                        "optimality",
                        results.stream()
                                .mapToDouble(LeastSquaresResult::optimality)
                                .max()
                                .orElse(0))
                .put("leastNorm", worst.leastNorm())
                .put("message", worst.message())
                .put("setupSeconds", worst.setupSeconds())
                .put("solveSeconds", seconds)
                .line(
                        "time",
                        Table.number(worst.setupSeconds()) + " s set-up, " + Table.number(seconds) + " s solve (cold)")
                .put(
                        "columns",
                        results.stream()
                                .map(result -> new Report()
                                        .put("status", result.status())
                                        .put("iterations", result.iterations())
                                        .put("residualNorm", result.residualNorm())
                                        .put("optimality", result.optimality()))
                                .toList());
        if (!worst.converged()) {
            report.line("why", worst.message());
        }
        return worst.converged() ? Main.DONE : Main.NOT_CONVERGED;
    }
}
