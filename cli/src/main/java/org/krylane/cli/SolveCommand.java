package org.krylane.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.krylane.Explanation;
import org.krylane.Method;
import org.krylane.SolveResult;
import org.krylane.Solver;
import org.krylane.catalog.Choices;
import org.krylane.cli.plot.Charts;
import org.krylane.models.WarmUp;
import org.krylane.perf.Chart;
import org.krylane.perf.Matrices;
import org.krylane.perf.Operand;
import org.krylane.perf.Table;
import org.krylane.stopping.Controls;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code krylane solve}. */
@Command(
        description =
                "Solves A x = b, real or complex. By default it chooses the method and the preconditioner itself.",
        sortOptions = false,
        footer = {
            GenerateCommand.MODELS,
            "%nExamples:",
            "  krylane solve poisson3d:100",
            "  krylane solve A.mtx --rhs b.mtx -o x.mtx",
            "  krylane solve A.mtx --solver fgmres --precond ilu0 --set restart=12",
            "%n'krylane methods' lists the names for --solver and --precond, and the keys that any solver takes.",
            "'krylane methods NAME' describes the keys that one of them adds for --set."
        })
final class SolveCommand extends Subcommand {
    @Mixin
    SystemOptions system = new SystemOptions();

    @Option(names = "--x0", paramLabel = "FILE", description = "The starting guess (default: zero).")
    @Nullable
    Path guess;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Write x as a Matrix Market array.")
    @Nullable
    Path output;

    @Option(names = "--solver", paramLabel = "NAME", description = "The method (default: auto).")
    @Nullable
    String method;

    @Option(names = "--precond", paramLabel = "NAME", description = "The preconditioner (default: auto).")
    @Nullable
    String preconditioner;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "A parameter of the method or the preconditioner.")
    Map<String, String> parameters = new LinkedHashMap<>();

    @Option(names = "--max-iter", paramLabel = "N", description = "The iteration limit (default: 10000).")
    @Nullable
    String maxIterations;

    @Option(names = "--atol", paramLabel = "T", description = "Also stop once ||b - A x|| is at most T (default: 0).")
    @Nullable
    String absoluteTolerance;

    @Option(
            names = "--split",
            paramLabel = "N",
            description = "For a saddle-point system [A B'; B -C], the number of rows of A (default: detected).")
    @Nullable
    String split;

    @Option(
            names = "--deflate",
            paramLabel = "FILE",
            description = "Solve by deflated conjugate gradients, with the file's columns as the deflation vectors.")
    @Nullable
    Path deflation;

    @Option(names = "--plot", paramLabel = "FILE", description = "Draw the residual history as a PNG.")
    @Nullable
    Path plot;

    @Option(
            names = "--explain",
            description = "Also show what was found out about the matrix, why the method was chosen,"
                    + " the multigrid levels or the factors, and where the memory and the time went.")
    boolean explain;

    @Override
    int run(Report report) throws IOException {
        checkOutputs(output, plot);
        Map<String, String> options = merge(
                parameters,
                "solver",
                method,
                "precond",
                preconditioner,
                "tol",
                system.tolerance,
                "atol",
                absoluteTolerance,
                "max-iter",
                maxIterations,
                "split",
                split);
        if (deflation != null
                && !Objects.requireNonNullElse(options.remove("solver"), "dcg").equals("dcg")) {
            throw new IllegalArgumentException("--deflate goes with the solver dcg only");
        }
        Choices.DEFAULTS.with(options); // refuses a bad name before a long read
        boolean large = system.isLargeFile();
        Operand matrix = large && !ranks.areSeveral()
                ? loadWhileWarmingUp()
                : read(reading -> system.load(ranks, reading, true));
        GivenSystem given = read(reading -> GivenSystem.read(matrix, system.rhs, guess, reading));
        Operand a = given.a();
        double[][] b = given.b();
        if (deflation != null && a.isComplex()) {
            throw new IllegalArgumentException("--deflate takes a real system only");
        }
        options.putIfAbsent("solves", Integer.toString(b.length));
        if (!large) {
            VectorModule.skipFor(a.rows().globalNonzeros() * b.length);
        }
        double tolerance = Controls.TOLERANCE.parse(options.getOrDefault("tol", Controls.TOLERANCE.defaultText()));
        Chart history = Chart.residuals(Matrices.shortName(system.name));
        AtomicInteger column = new AtomicInteger();
        List<SolveResult> results;
        Explanation explanation;
        try (ProgressLine progress = progress("solve");
                Solver solver = a.builder()
                        .method(deflation == null ? Method.auto() : Method.deflatedCg(columns(deflation, a)))
                        .configure(options)
                        .cancelWhen(progress.heartbeat("setting up"))
                        .listener((iteration, residual) -> {
                            progress.showResidual(iteration, residual, tolerance);
                            int number = column.addAndGet(iteration == 0 ? 1 : 0);
                            history.add(b.length == 1 ? "residual" : "solve " + number, iteration, residual);
                        })
                        .build()) {
            results = solver.solve(b, given.x());
            explanation = explain ? solver.explain() : null;
        }
        if (plot != null && isFirst()) {
            Charts.write(plot, history);
        }
        if (output != null) {
            given.write(output, ranks);
        }
        system.describe(report, a);
        report.put("complex", a.isComplex());
        int status = describe(report, results);
        if (explanation != null) {
            report.put("explain", ExplanationReport.of(explanation)).block(explanation);
        }
        return status;
    }

    private Operand loadWhileWarmingUp() throws IOException {
        Future<Void> warmUp = WarmUp.start();
        try {
            return read(reading -> system.load(ranks, reading, true));
        } finally {
            warmUp.cancel(false);
        }
    }

    /**
     * Several right-hand sides report as one solve: the first failure that rounding does not explain, the largest
     * residual, and the totals.
     */
    static int describe(Report report, List<SolveResult> results) {
        SolveResult last = results.getLast();
        SolveResult worst = results.stream()
                .filter(result -> !result.converged())
                .min(Comparator.comparing(SolveResult::roundingLimited))
                .orElse(last);
        report.item("solver", "solver", last.method())
                .item("preconditioner", "preconditioner", last.preconditioner())
                .item("layout", "layout", last.layout())
                .put("notes", last.notes());
        last.notes().stream().filter(note -> !note.equals(last.message())).forEach(note -> report.line("note", note));
        double solveSeconds =
                results.stream().mapToDouble(SolveResult::solveSeconds).sum();
        report.item("status", "status", worst.status())
                .item(
                        "iterations",
                        "iterations",
                        results.stream().mapToLong(SolveResult::iterations).sum())
                .item(
                        "relativeResidual",
                        "residual",
                        results.stream()
                                .mapToDouble(SolveResult::relativeResidual)
                                .max()
                                .orElse(0))
                .item(
                        "backwardError",
                        "backward error",
                        results.stream()
                                .mapToDouble(SolveResult::backwardError)
                                .max()
                                .orElse(0))
                .put("roundingLimited", worst.roundingLimited())
                .put("message", worst.message())
                .put("setupSeconds", last.setupSeconds())
                .put("solveSeconds", solveSeconds)
                .line(
                        "time",
                        Table.number(last.setupSeconds()) + " s set-up, " + Table.number(solveSeconds)
                                + " s solve (cold)");
        long inner = results.stream().mapToLong(SolveResult::innerIterations).sum();
        report.put("innerIterations", inner);
        if (inner > 0) {
            report.line("inner iterations", inner);
        }
        if (!worst.converged()) {
            report.line("why", worst.message());
        }
        Table table = new Table("column", "status", "iterations", "residual");
        List<Report> columns = new ArrayList<>();
        for (SolveResult result : results) {
            columns.add(new Report()
                    .put("status", result.status())
                    .put("iterations", result.iterations())
                    .put("relativeResidual", result.relativeResidual())
                    .put("backwardError", result.backwardError())
                    .put("roundingLimited", result.roundingLimited())
                    .put("solveSeconds", result.solveSeconds()));
            table.add(columns.size(), result.status(), result.iterations(), result.relativeResidual());
        }
        report.put("columns", columns);
        if (results.size() > 1) {
            report.block(table);
        }
        return worst.converged() ? Main.DONE : Main.NOT_CONVERGED;
    }

    private double[][] columns(Path file, Operand a) throws IOException {
        return read(reading -> SystemOptions.columns(file, a, reading));
    }
}
