package org.krylane.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.krylane.cli.plot.Charts;
import org.krylane.format.AtomicFile;
import org.krylane.perf.Chart;
import org.krylane.perf.Machine;
import org.krylane.perf.Matrices;
import org.krylane.perf.bench.Bench;
import org.krylane.perf.bench.Kernel;
import org.krylane.perf.bench.Measurement;
import org.krylane.perf.bench.Measurements;
import org.krylane.perf.bench.Profiler;
import org.krylane.perf.bench.UserKernels;
import org.krylane.recipe.Parameter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code krylane bench}. */
@Command(
        description = "Times inner loops (kernels) against MKL and the machine's limits, on one thread by default.",
        sortOptions = false)
final class BenchCommand extends Subcommand {
    private static final String ALL = "all";

    @Parameters(
            paramLabel = "KERNEL",
            description = "spmv, sweep, smooth, tridiagonal, givens, vector, fgmres, fgmres-ilu0 or read; or the dense"
                    + " gemm, syrk, trsm, cholesky, ldlt or lu (default: all of those). Or direct: the phases"
                    + " of a direct solve, beside PARDISO and KLU.")
    List<String> kernelNames = new ArrayList<>();

    @Option(
            names = "--matrix",
            paramLabel = "MATRIX",
            description = "A file, a folder of .mtx files or a model; may be repeated (default: one for each kernel).")
    List<String> matrices = new ArrayList<>();

    @Option(
            names = "--order",
            split = ",",
            paramLabel = "N",
            description = "The orders of the dense kernels' matrices (default: 48,1000).")
    List<Integer> orders = new ArrayList<>();

    @Option(
            names = {"--variant", "--layout"},
            split = ",",
            paramLabel = "NAME",
            description = "The variants to time: layouts of spmv, smoothers of smooth, axes of tridiagonal,"
                    + " double or float for a dense kernel, or all.")
    List<String> variants = new ArrayList<>();

    @Option(
            names = "--width",
            split = ",",
            paramLabel = "BITS",
            description = "Vector widths: scalar, 128, 256, 512, or all that the processor has.")
    List<String> widths = new ArrayList<>();

    @Option(
            names = "--scale",
            description = "Measure on 1, 2, 4, ... threads, up to --threads or else the number of processors.")
    boolean scale;

    @Option(names = "--rounds", paramLabel = "N", description = "Measurements of each variant (default: 9).")
    int rounds = 9;

    @Option(names = "--plot", paramLabel = "FILE", description = "Draw a roofline as a PNG.")
    @Nullable
    Path plot;

    @Mixin
    LabOptions lab = new LabOptions();

    @Override
    int run(Report report) throws IOException {
        checkOutputs(plot, lab.save);
        if (rounds < 1) {
            throw new IllegalArgumentException("--rounds must be at least 1, not " + rounds);
        }
        boolean direct = kernelNames.stream().anyMatch(Kernel.DIRECT::equalsIgnoreCase);
        List<Kernel> kernels = kernels(direct);
        List<String> sparse = new ArrayList<>();
        for (String name : matrices) {
            sparse.addAll(Matrices.squareOnes(name));
        }
        List<Bench> plan = plan(kernels, sparse);
        Baseline baseline = lab.baseline == null ? null : Baseline.read(lab.baseline);
        List<Profiler> profilers = lab.profilers();
        List<Profiler.Profile> profiles = new ArrayList<>();
        List<Measurement> results = new ArrayList<>();
        List<String> skipped = new ArrayList<>();
        try (ProgressLine progress = progress("bench")) {
            for (Bench bench : plan) {
                progress.show((double) plan.indexOf(bench) / plan.size(), bench.kernel()::toString);
                results.addAll(bench.run(skipped::add));
                for (Profiler profiler : profilers) {
                    profiles.addAll(profiler.run(bench));
                }
            }
        }
        if (results.isEmpty() && !direct) {
            throw new IllegalArgumentException("nothing could be measured: " + skipped.getFirst());
        }
        skipped.stream().distinct().forEach(reason -> warn("skipped " + reason));
        draw(results);
        BenchReport.describe(report, results, baseline);
        BenchReport.describe(report, profiles);
        List<String> versions = new ArrayList<>(List.of(Machine.describe(), Machine.mkl()));
        if (direct) {
            DirectBench.describe(report, timePhases(sparse.isEmpty() ? List.of(DirectBench.DEFAULT_MATRIX) : sparse));
            versions.add(Machine.klu());
        }
        report.put("versions", versions).block(String.join("\n", versions));
        if (lab.save != null) {
            byte[] text = report.toJson().getBytes(StandardCharsets.UTF_8);
            AtomicFile.write(lab.save, out -> out.write(text));
        }
        return Main.DONE;
    }

    private void draw(List<Measurement> results) throws IOException {
        if (plot != null && results.isEmpty()) {
            warn("no kernel was measured, so there is no roofline to draw");
        } else if (plot != null) {
            Charts.write(plot, Measurements.rooflines(results).toArray(Chart[]::new));
        }
    }

    private List<DirectBench> timePhases(List<String> names) throws IOException {
        List<DirectBench> done = new ArrayList<>();
        int[] teams = teams();
        try (ProgressLine progress = progress("bench")) {
            for (String name : names) {
                for (int team : teams) {
                    done.add(DirectBench.run(
                            name,
                            team,
                            rounds,
                            share -> progress.show(
                                    (done.size() + share) / names.size() / teams.length, () -> Kernel.DIRECT)));
                }
            }
        }
        return done;
    }

    /** Unless kernels are named, --matrix alone selects the sparse ones, and --order alone the dense ones. */
    private List<Kernel> kernels(boolean direct) {
        if (kernelNames.isEmpty()) {
            return Arrays.stream(Kernel.values())
                    .filter(kernel -> matrices.isEmpty() == orders.isEmpty() || kernel.isDense() == matrices.isEmpty())
                    .toList();
        }
        List<Kernel> kernels = kernelNames.stream()
                .filter(name -> !name.equalsIgnoreCase(Kernel.DIRECT))
                .map(Kernel::named)
                .toList();
        if (kernels.isEmpty()) {
            refuseForDirect("--order", !orders.isEmpty());
            refuseForDirect("--variant", !variants.isEmpty());
            refuseForDirect("--width", !widths.isEmpty());
            refuseForDirect("--plot", plot != null);
            refuseForDirect("--baseline", lab.baseline != null);
            refuseForDirect("--profile", !lab.profiles.isEmpty());
        }
        if (!direct && !matrices.isEmpty() && kernels.stream().allMatch(Kernel::isDense)) {
            throw new IllegalArgumentException(
                    kernels.getFirst() + " is a dense kernel: give it --order, not --matrix");
        }
        if (!orders.isEmpty() && kernels.stream().noneMatch(Kernel::isDense)) {
            throw new IllegalArgumentException(
                    kernels.getFirst() + " is not a dense kernel: give it --matrix, not --order");
        }
        return kernels;
    }

    private static void refuseForDirect(String option, boolean given) {
        if (given) {
            throw new IllegalArgumentException(option + " does not apply to " + Kernel.DIRECT);
        }
    }

    private List<String> wantedVariants(List<Kernel> kernels) {
        List<String> known = kernels.stream()
                .flatMap(kernel -> kernel.variants().stream())
                .distinct()
                .toList();
        for (String variant : variants) {
            if (!variant.equals(ALL) && !known.contains(variant)) {
                throw new IllegalArgumentException(
                        "unknown variant '" + variant + "'; these kernels have " + String.join(", ", known));
            }
        }
        return variants.contains(ALL) ? known : variants;
    }

    private int[] teams() {
        int most = scale ? threads() : threadsOr(1);
        return IntStream.rangeClosed(1, most)
                .filter(t -> t == most || (scale && Integer.bitCount(t) == 1))
                .toArray();
    }

    private List<Bench> plan(List<Kernel> kernels, List<String> sparse) {
        List<String> wanted = wantedVariants(kernels);
        List<String> dense = orders.stream().map(Kernel::denseMatrix).toList();
        int[] teams = teams();
        UserKernels users = lab.users(kernels);
        List<Bench> plan = new ArrayList<>();
        for (Kernel kernel : kernels) {
            List<String> given = kernel.isDense() ? dense : sparse;
            for (String matrix : given.isEmpty() ? kernel.defaultMatrices() : given) {
                for (List<String> lineup : kernel.lineups(wanted)) {
                    UserKernels beside = lineup.contains("float") ? UserKernels.NONE : users;
                    for (int bits : bits()) {
                        Arrays.stream(teams)
                                .forEach(team ->
                                        plan.add(new Bench(kernel, matrix, lineup, beside, bits, team, rounds, true)));
                    }
                }
            }
        }
        return plan;
    }

    private List<Integer> bits() {
        if (widths.contains(ALL)) {
            return Stream.of(0, 128, 256, 512)
                    .filter(bits -> bits <= Bench.usualBits())
                    .toList();
        }
        Parameter<String> width = Parameter.choice("--width", List.of("scalar", "128", "256", "512"), "");
        List<Integer> bits = widths.stream()
                .map(width::parse)
                .map(text -> text.equals("scalar") ? 0 : Integer.parseInt(text))
                .toList();
        if (bits.stream().anyMatch(wanted -> wanted > Bench.usualBits())) {
            throw new IllegalArgumentException("this JVM has vectors of at most " + Bench.usualBits() + " bits");
        }
        return bits.isEmpty() ? List.of(Bench.usualBits()) : bits;
    }
}
