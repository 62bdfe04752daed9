package org.krylane.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.EigenResult;
import org.krylane.EigenSolver;
import org.krylane.EigenSolver.Algorithm;
import org.krylane.Preconditioner;
import org.krylane.SparseMatrix;
import org.krylane.cli.plot.Charts;
import org.krylane.format.Reading;
import org.krylane.io.MatrixFiles;
import org.krylane.mesh.MeshModel;
import org.krylane.perf.Chart;
import org.krylane.perf.Matrices;
import org.krylane.perf.Operand;
import org.krylane.perf.Table;
import org.krylane.stopping.Controls;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code krylane eigen}. */
@Command(
        description = "Finds eigenvalues and eigenvectors of K x = lambda M x, for a symmetric K.",
        sortOptions = false,
        footer = {
            "%nExamples:",
            "  krylane eigen poisson2d:300 --count 10",
            "  krylane eigen K.mtx --mass M.mtx --count 20 --near 1e4 -o modes.mtx",
            "  krylane eigen K.mtx --mass M.mtx --between 0 5e6 --plot spectrum.png"
        })
final class EigenCommand extends Subcommand {
    /** A search does about the work of so many linear solves. */
    private static final int SOLVES = 10;

    @Parameters(paramLabel = "K", description = "A matrix file, or a model such as poisson3d:100.")
    String name = "";

    @Option(names = "--mass", paramLabel = "M", description = "A positive semidefinite matrix (default: the identity).")
    @Nullable
    String mass;

    @Option(
            names = "--count",
            paramLabel = "N",
            description = "Find N eigenvalues: the lowest, unless others are named.")
    @Nullable
    Integer count;

    @Option(names = "--near", paramLabel = "S", description = "Those nearest to S.")
    @Nullable
    Double near;

    @Option(names = "--largest", description = "The largest.")
    boolean largest;

    @Option(
            names = "--between",
            arity = "2",
            paramLabel = "LO HI",
            hideParamSyntax = true,
            description = "Find all from LO to HI, the ends included.")
    double @Nullable [] between;

    @Option(
            names = "--tol",
            paramLabel = "T",
            description = "The ||K x - lambda M x|| / (|lambda| ||M x||) to reach (default: 1e-8).")
    String tolerance = Controls.TOLERANCE.defaultText();

    @Mixin
    NodeOptions nodes = new NodeOptions();

    @Option(
            names = "--solver",
            paramLabel = "NAME",
            description = "lanczos, which proves the count, or lobpcg (default: auto).")
    String algorithm = "auto";

    @Option(
            names = "--precond",
            paramLabel = "NAME",
            description = "The preconditioner, which chooses lobpcg (default: auto).")
    String preconditioner = "auto";

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "A parameter of the preconditioner.")
    Map<String, String> parameters = new LinkedHashMap<>();

    @Option(names = "--max-iter", paramLabel = "N", description = "The iteration limit (default: 10000).")
    String maxIterations = Controls.MAX_ITERATIONS.defaultText();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Write the vectors as the columns of a Matrix Market array.")
    @Nullable
    Path output;

    @Option(names = "--plot", paramLabel = "FILE", description = "Draw the spectrum as a PNG.")
    @Nullable
    Path plot;

    @Override
    int run(Report report) throws IOException {
        checkRequest();
        checkOutputs(output, plot);
        double tol = Controls.TOLERANCE.parse(tolerance);
        int limit = Controls.MAX_ITERATIONS.parse(maxIterations);
        Algorithm chosen = algorithm();
        Preconditioner recipe = Preconditioner.named(preconditioner);
        for (Map.Entry<String, String> parameter : parameters.entrySet()) {
            recipe = recipe.with(parameter.getKey(), parameter.getValue());
        }
        EigenSolver.Builder builder = read(reading -> load(reading, report));
        EigenResult result;
        try (ProgressLine progress = progress("eigen");
                EigenSolver solver = builder.algorithm(chosen)
                        .preconditioner(recipe)
                        .tolerance(tol)
                        .maxIterations(limit)
                        .threads(threads())
                        .cancelWhen(progress.heartbeat("setting up"))
                        .listener((iteration, found, wanted, residual) -> progress.show(
                                (double) found / wanted,
                                () -> String.format(
                                        Locale.ROOT, "%d of %d, it %d, %.1e", found, wanted, iteration, residual)))
                        .build()) {
            result = solve(solver);
        }
        describe(report, result);
        if (plot != null) {
            Charts.write(plot, spectrum(result.values()));
        }
        if (output != null) {
            MatrixFiles.writeColumns(
                    output,
                    IntStream.range(0, result.count()).mapToObj(result::vector).toArray(double[][]::new));
        }
        return result.converged() ? Main.DONE : Main.NOT_CONVERGED;
    }

    private void checkRequest() {
        if ((count == null) == (between == null)) {
            throw new IllegalArgumentException("give either --count N or --between LO HI");
        }
        if ((near != null ? 1 : 0) + (largest ? 1 : 0) + (between != null ? 1 : 0) > 1) {
            throw new IllegalArgumentException("give only one of --near, --largest and --between");
        }
        if (count != null && count < 1) {
            throw new IllegalArgumentException("--count must be at least 1, not " + count);
        }
        if (between != null && (between.length != 2 || !(between[0] <= between[1]))) {
            throw new IllegalArgumentException("--between takes one interval, with its lower end first");
        }
    }

    private Algorithm algorithm() {
        return Arrays.stream(Algorithm.values())
                .filter(known -> known.name().equalsIgnoreCase(algorithm))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "--solver must be auto, lanczos or lobpcg, not '" + algorithm + "'"));
    }

    private EigenSolver.Builder load(Reading reading, Report report) throws IOException {
        MeshModel.Built k = Matrices.isModel(name)
                ? Matrices.model(name)
                : new MeshModel.Built(Matrices.load(name, reading), new double[0][]);
        SparseMatrix m = mass == null ? null : Matrices.load(mass, reading);
        VectorModule.skipFor((long) k.matrix().nonzeros() * SOLVES);
        EigenSolver.Builder builder = EigenSolver.builder(k.matrix());
        if (m != null) {
            builder.mass(m);
        }
        Operand a = Operand.of(k.matrix());
        double[][] axes = nodes.coordinates == null ? k.coordinates() : NodeOptions.axes(nodes.coordinates, a, reading);
        if (axes.length > 0) {
            builder.coordinates(axes);
        }
        if (nodes.nearNull != null) {
            builder.nearNullVectors(SystemOptions.columns(nodes.nearNull, a, reading));
        }
        report.put("matrix", name)
                .put("mass", mass)
                .put("rows", k.matrix().rows())
                .put("nonzeros", k.matrix().nonzeros())
                .line("matrix", name + ", a " + k.matrix())
                .line("mass", mass == null ? "the identity" : mass + ", a " + m);
        return builder;
    }

    private EigenResult solve(EigenSolver solver) {
        if (between != null) {
            return solver.between(between[0], between[1]);
        }
        int wanted = Objects.requireNonNull(count);
        return near != null ? solver.nearest(wanted, near) : largest ? solver.largest(wanted) : solver.lowest(wanted);
    }

    private static void describe(Report report, EigenResult result) {
        report.item("solver", "solver", result.method())
                .put("preconditioner", result.preconditioner())
                .put("notes", result.notes());
        if (result.method().equals("lobpcg")) {
            report.line("preconditioner", result.preconditioner());
        }
        result.notes().forEach(note -> report.line("note", note));
        double[] values = result.values();
        double[] residuals = result.residuals();
        report.item("status", "status", result.status())
                .put("proved", result.proved())
                .line(
                        "eigenvalues",
                        values.length
                                + (result.proved()
                                        ? ", and the inertia proves that none is missing"
                                        : ", with no proof that none is missing"))
                .item("iterations", "iterations", result.iterations())
                .item("factorisations", "factorisations", result.factorisations())
                .put("values", Arrays.stream(values).boxed().toList())
                .put("residuals", Arrays.stream(residuals).boxed().toList())
                .put("roundingLimited", result.roundingLimited())
                .put("message", result.message())
                .put("setupSeconds", result.setupSeconds())
                .put("solveSeconds", result.solveSeconds())
                .line(
                        "time",
                        Table.number(result.setupSeconds()) + " s set-up, " + Table.number(result.solveSeconds())
                                + " s solve (cold)");
        if (!result.converged()) {
            report.line("why", result.message());
        }
        Table table = new Table("number", "eigenvalue", "residual");
        for (int j = 0; j < values.length; j++) {
            table.add(
                    j + 1,
                    String.format(Locale.ROOT, "%.11e", values[j]),
                    String.format(Locale.ROOT, "%.1e", residuals[j]));
        }
        if (values.length > 0) {
            report.block(table);
        }
    }

    private Chart spectrum(double[] values) {
        Chart chart = Chart.points(Matrices.shortName(name), "number", "eigenvalue");
        for (int j = 0; j < values.length; j++) {
            chart.add("eigenvalues", j + 1, values[j]);
        }
        return chart;
    }
}
