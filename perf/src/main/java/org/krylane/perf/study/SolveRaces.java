package org.krylane.perf.study;

import static org.krylane.perf.race.Competitor.BOOMERAMG;
import static org.krylane.perf.race.Competitor.KLU;
import static org.krylane.perf.race.Competitor.MKL;
import static org.krylane.perf.race.Competitor.MTJ;
import static org.krylane.perf.race.Competitor.PARDISO;
import static org.krylane.perf.race.Competitor.PFMG;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.krylane.Preconditioner;
import org.krylane.adapter.StoredMatrix;
import org.krylane.mesh.Networks;
import org.krylane.perf.Chart;
import org.krylane.perf.Matrices;
import org.krylane.perf.Operand;
import org.krylane.perf.race.RaceResult;

/** Our whole solves against those of other libraries. */
final class SolveRaces {
    private SolveRaces() {}

    static void run(Experiment experiment) throws IOException {
        Chart chart = experiment.chart(
                new Chart(Chart.Kind.BARS, "Set-up plus solve to 1e-8 on one core", "", "seconds (shorter is better)"));
        meshes(experiment);
        grids(experiment, chart);
        Optional<Path> folder = experiment.data("matrices");
        if (folder.isPresent() && experiment.isFull()) {
            real(experiment, Matrices.squareOnes(folder.get().toString()));
        }
        direct(experiment);
    }

    private static void meshes(Experiment experiment) throws IOException {
        RaceTable table = new RaceTable(
                experiment,
                "Meshes and networks",
                "The default solver's warm set-up plus solve to 1e-8, on one core. A ratio is the peer's time over"
                        + " ours, so below 1 we lose. Each peer runs at the best of its settings, and"
                        + " MKL stands for its"
                        + " Krylov methods. To repeat a row, run `krylane compare heatmesh:54`; `krylane generate`"
                        + " writes these matrices to files. Their nodes are numbered at random, which slows BoomerAMG"
                        + " more than a mesh generator's order does. Only Krylane uses an elastic body's coordinates."
                        + " A peer is not run where it is known to be far behind another.",
                BOOMERAMG,
                MKL,
                PARDISO);
        table.race(experiment.choose("heatmesh:16", "heatmesh:54"), BOOMERAMG, MKL);
        table.race(experiment.choose("planemesh:24", "planemesh:160"), PARDISO);
        if (experiment.isFull()) {
            for (String model : List.of("heatmesh2:26", "flowmesh:48", "solidmesh:32", "network:64", "hubs:150000")) {
                table.race(model, BOOMERAMG, MKL);
            }
            table.race("wavemesh:17", PARDISO);
        }
        table.finish();
    }

    private static void grids(Experiment experiment, Chart chart) throws IOException {
        RaceTable table = new RaceTable(
                experiment,
                "Grids",
                "The same race on five- and seven-point matrices, which reach every solver but PFMG as plain rows. MTJ"
                        + " is a Java library. PFMG cannot take a shuffled matrix.",
                BOOMERAMG,
                PFMG,
                MTJ);
        String cube = experiment.choose(":32", ":128");
        table.race("poisson3d" + cube, BOOMERAMG, PFMG, MTJ);
        for (String model : List.of(
                "diffusion3d" + cube,
                "diffusion3d" + experiment.choose(":29x31x33", ":121x127x131"),
                "poisson2d" + experiment.choose(":125", ":1021"),
                "jumps3d" + cube,
                "anisotropic3d" + cube,
                "convection3d" + cube)) {
            table.race(model, BOOMERAMG, PFMG).stream()
                    .filter(RaceResult::converged)
                    .forEach(result -> chart.add(result.competitor().title(), model, result.seconds()));
        }
        for (int side : experiment.choose(List.<Integer>of(), List.of(64, 97, 192))) {
            table.race("jumps3d:" + side, PFMG);
            table.race("anisotropic3d:" + side, PFMG);
        }
        table.race(
                "diffusion3d" + experiment.choose(":24", ":96"),
                ", shuffled",
                a -> Operand.of(Networks.shuffled(StoredMatrix.of(a.rows().own()))),
                BOOMERAMG);
        table.finish();
    }

    private static void real(Experiment experiment, List<String> files) throws IOException {
        RaceTable table = new RaceTable(
                experiment,
                "Small matrices from applications",
                "The same race on matrices from the SuiteSparse collection and the Matrix Market. One iteration means"
                        + " that the default chose the direct solver. A peer that does not solve a matrix is left out"
                        + " of the averages. `krylane compare FOLDER` makes such a table.",
                BOOMERAMG,
                MKL,
                PARDISO,
                KLU);
        for (String file : files) {
            table.race(file, BOOMERAMG, MKL, PARDISO, KLU);
        }
        table.finish();
    }

    private static void direct(Experiment experiment) throws IOException {
        RaceTable table = new RaceTable(
                experiment,
                "The direct solver",
                "`--precond direct` against PARDISO at the better of its two orderings. The time covers ordering,"
                        + " factorisation and a solve to 1e-8.",
                PARDISO);
        for (String model : experiment.choose(
                List.of("heatmesh:16"),
                List.of("heatmesh:34", "flowmesh:30", "solidmesh:22", "network:40", "poisson2d:700"))) {
            table.race(model, "", a -> a.with(builder -> builder.preconditioner(Preconditioner.direct())), PARDISO);
        }
        table.finish();
    }
}
