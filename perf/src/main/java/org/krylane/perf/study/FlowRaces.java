package org.krylane.perf.study;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.krylane.bridge.hypre.Hypre;
import org.krylane.flow.Axis;
import org.krylane.flow.Field;
import org.krylane.flow.FlowResult;
import org.krylane.flow.Side;
import org.krylane.flow.darcy.Darcy;
import org.krylane.flow.darcy.Reservoir;
import org.krylane.flow.darcy.ReservoirFiles;
import org.krylane.flow.image.ImageFiles;
import org.krylane.flow.image.ImageModels;
import org.krylane.flow.image.VoxelImage;
import org.krylane.flow.stokes.Permeability;
import org.krylane.operator.Probes;
import org.krylane.perf.Options;
import org.krylane.perf.Table;

/** The flow solvers' defaults against the same problems solved otherwise. */
final class FlowRaces {
    private static final String BOOMERAMG = "precond=boomeramg";

    /** Regularised Uzawa would take minutes, and is cancelled at this multiple of our time. */
    private static final int HOPELESS = 100;

    private final Experiment experiment;
    private final Table table;

    private FlowRaces(Experiment experiment) {
        this.experiment = experiment;
        table = experiment.table(
                "Flow",
                "Set-up plus solve on one core, with the default warm. Darcy flow is solved to 1e-8 and"
                        + " Stokes flow to 1e-6. BoomerAMG runs at the better of its defaults and one aggressive"
                        + " level, and its time includes the copies to and from it. The paper's Stokes method has"
                        + " BoomerAMG at the setting that won in the row above it. Regularised Uzawa is tried at"
                        + " three values of theta, and cancelled after " + HOPELESS + " times our time.",
                "problem",
                "method",
                "iterations",
                "seconds",
                "time/ours");
    }

    static void run(Experiment experiment) throws IOException {
        if (!experiment.starts("Flow")) {
            return;
        }
        FlowRaces races = new FlowRaces(experiment);
        races.darcy();
        races.stokes(
                experiment.choose("core:24", "core:120"),
                ImageModels.image(experiment.choose("core:24", "core:120")),
                true);
        Optional<Path> rock = experiment.data("rocks/berea_200.npy.gz").filter(file -> experiment.isFull());
        if (rock.isPresent()) {
            races.stokes("berea_200", ImageFiles.reader().read(rock.get()).image(), false);
        }
    }

    private void darcy() throws IOException {
        Optional<Path> file = experiment.data("spe10/spe_perm.dat.gz").filter(path -> experiment.isFull());
        if (file.isPresent()) {
            Reservoir spe10 = ReservoirFiles.reader()
                    .withSize(60, 220, 85)
                    .withCellSize(20, 10, 2)
                    .read(file.get());
            Function<String, FlowResult> solve = options -> Darcy.in(spe10)
                    .threads(1)
                    .configure(Options.parse(options))
                    .solveAlong(Axis.X)
                    .result();
            withBoomerAmg("SPE10 model 2, along x", solve, ours("SPE10 model 2, along x", solve));
        }
        int n = experiment.choose(16, 64);
        double[] ones = new double[n * n * n];
        Arrays.fill(ones, 1);
        Darcy cube = Darcy.in(Reservoir.of(n, n, n, ones))
                .threads(1)
                .sources(Probes.random(ones.length, 1))
                .pressure(Side.X_LOW, Field.constant(0));
        String name = "Darcy, " + n + "^3, random sources";
        double seconds = ours(name, options -> cube.solve().result());
        best(
                name,
                "regularised Uzawa",
                options -> {
                    long end = System.nanoTime() + Math.round(1e9 * Math.max(10, HOPELESS * seconds));
                    return cube.configure(Options.parse(options))
                            .cancelWhen(() -> System.nanoTime() > end)
                            .solve()
                            .result();
                },
                seconds,
                Stream.of(0.1, 0.6, 0.9)
                        .map(theta -> "method=reg-uzawa velocity.tol=1e-9 theta=" + theta)
                        .toList());
    }

    private void stokes(String name, VoxelImage image, boolean withPaper) {
        Function<String, FlowResult> solve = options -> Permeability.of(image)
                .threads(1)
                .configure(Options.parse(options))
                .along(Axis.Z)
                .flow()
                .result();
        double seconds = ours(name, solve);
        String setting = withBoomerAmg(name, solve, seconds);
        if (withPaper && Hypre.isAvailable()) {
            String inner = setting.contains("aggressive") ? " velocity.aggressive=1 schur.aggressive=1" : "";
            best(
                    name,
                    "the paper's (12) and (13), BoomerAMG inside",
                    solve,
                    seconds,
                    List.of("method=ldu " + BOOMERAMG + inner));
        }
    }

    private double ours(String problem, Function<String, FlowResult> solve) {
        experiment.running(problem);
        List<FlowResult> runs = Stream.of("", "", "", "")
                .map(solve)
                .skip(1)
                .sorted(Comparator.comparingDouble(FlowResult::seconds))
                .toList();
        FlowResult median = runs.get(1);
        table.add(problem, "default", median.converged() ? median.iterations() : median.status(), median.seconds(), "");
        return median.seconds();
    }

    private String withBoomerAmg(String problem, Function<String, FlowResult> solve, double seconds) {
        return Hypre.isAvailable()
                ? best(
                        problem,
                        "the same with BoomerAMG inside",
                        solve,
                        seconds,
                        List.of(BOOMERAMG, BOOMERAMG + " aggressive=1"))
                : "";
    }

    /** Adds the row of the fastest of some settings, and returns that setting. */
    private String best(
            String problem, String method, Function<String, FlowResult> solve, double seconds, List<String> settings) {
        experiment.running(problem + ", " + method);
        Map.Entry<String, FlowResult> best = settings.stream()
                .map(options -> Map.entry(options, solve.apply(options)))
                .min(Map.Entry.comparingByValue(Comparator.comparing((FlowResult run) -> !run.converged())
                        .thenComparingDouble(FlowResult::seconds)))
                .orElseThrow();
        FlowResult result = best.getValue();
        table.add(
                problem,
                method,
                result.converged() ? result.iterations() : result.status(),
                result.seconds(),
                (result.converged() ? "" : "over ") + Table.times(result.seconds() / seconds));
        return best.getKey();
    }
}
