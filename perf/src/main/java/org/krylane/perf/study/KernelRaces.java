package org.krylane.perf.study;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.krylane.perf.Matrices;
import org.krylane.perf.Table;
import org.krylane.perf.bench.Bench;
import org.krylane.perf.bench.Kernel;
import org.krylane.perf.bench.Measurement;
import org.krylane.perf.bench.Measurements;
import org.krylane.perf.bench.UserKernels;

/** The kernels that a solve would use, beside MKL and under the machine's limits. */
final class KernelRaces {
    private KernelRaces() {}

    static void run(Experiment experiment) throws IOException {
        List<Measurement> all = new ArrayList<>();
        for (Kernel kernel : experiment.choose(List.of(Kernel.SPMV), List.of(Kernel.values()))) {
            boolean serial = kernel.isDense() || kernel == Kernel.READ || kernel == Kernel.GIVENS;
            for (int threads = 1; threads <= (serial || !experiment.isFull() ? 1 : 2); threads++) {
                for (String matrix : experiment.choose(List.of("diffusion3d:32"), kernel.defaultMatrices())) {
                    if (experiment.starts((kernel.isDense() ? "Dense kernels, " : "Kernels, ") + kernel)) {
                        all.addAll(measure(experiment, kernel, matrix, threads, true));
                    }
                }
            }
        }
        for (String mesh : experiment.choose(List.<String>of(), List.of("heatmesh:54", "solidmesh:24"))) {
            if (experiment.starts("Kernels, " + mesh)) {
                all.addAll(measure(experiment, Kernel.SPMV, mesh, 1, true));
            }
        }
        experiment.add(
                "Kernels",
                "JMH, as `krylane bench` measures it: the median of interleaved rounds. The limit is the machine's"
                        + " streaming rate at the same working set and threads. "
                        + "MKL multiplies by a whole symmetric matrix"
                        + " or by one triangle, whichever is faster.",
                Measurements.table(all));
        experiment.add(
                "Dense kernels",
                "The same for the direct solver's kernels, each side on its own layout. The peak is the rate of"
                        + " multiply-adds that stay in registers.",
                Measurements.denseTable(all));
        Measurements.rooflines(all).forEach(experiment::chart);
        Optional<Path> folder = experiment.data("matrices");
        if (folder.isPresent() && experiment.isFull()) {
            real(experiment, Matrices.squareOnes(folder.get().toString()));
        }
    }

    private static List<Measurement> measure(
            Experiment experiment, Kernel kernel, String matrix, int threads, boolean limits) throws IOException {
        experiment.running(kernel + " on " + Matrices.shortName(matrix));
        List<Measurement> results = new ArrayList<>();
        for (List<String> variants : kernel.lineups(List.of())) {
            results.addAll(new Bench(
                            kernel,
                            matrix,
                            variants,
                            UserKernels.NONE,
                            Bench.usualBits(),
                            threads,
                            limits ? 5 : 3,
                            limits)
                    .run(reason -> {}));
        }
        return results;
    }

    private static void real(Experiment experiment, List<String> files) throws IOException {
        Table table = experiment.table(
                "Kernels on real matrices",
                "MKL's time over ours, on one thread and on two. A ratio below 1 is a case that we lose, and a dash"
                        + " a matrix that has no ILU(0).",
                "matrix",
                "layout",
                "SpMV",
                "on two",
                "ILU(0) sweeps",
                "on two");
        Ratios ratios = new Ratios();
        for (String file : files) {
            if (!experiment.starts("Kernels on real matrices, " + Matrices.shortName(file))) {
                continue;
            }
            List<Object> cells = new ArrayList<>(List.of(Matrices.shortName(file)));
            double[] row = new double[4];
            for (int column = 0; column < row.length; column++) {
                List<Measurement> found =
                        measure(experiment, column < 2 ? Kernel.SPMV : Kernel.SWEEP, file, 1 + column % 2, false);
                row[column] =
                        found.isEmpty() ? Double.NaN : found.getFirst().ratio().median();
                if (column == 0) {
                    cells.add(found.getFirst().variant().replace("auto: ", ""));
                }
                cells.add(Table.times(row[column]));
            }
            table.add(cells.toArray());
            ratios.add(row);
        }
        ratios.addAveragesTo(table);
    }
}
