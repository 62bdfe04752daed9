package org.krylane.perf.study;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.krylane.SparseMatrix;
import org.krylane.models.Models;
import org.krylane.perf.Chart;
import org.krylane.perf.Matrices;
import org.krylane.perf.Operand;
import org.krylane.perf.Sample;
import org.krylane.perf.Table;
import org.krylane.perf.race.Course;
import org.krylane.perf.race.Finish;
import org.krylane.perf.race.Race;
import org.krylane.perf.race.Racer;
import org.krylane.ranks.Ranks;

/** The default solver against other libraries' whole solves. */
final class SolveRaces {
    private SolveRaces() {}

    static void run(Notebook notebook) throws IOException {
        String cube = notebook.choose(":32", ":128");
        Table table = notebook.table(
                "Whole solves on grids",
                "Set-up plus solve to 1e-8 from CSR, on one core each, as `krylane compare` measures it."
                        + " Each ratio is the peer's time over ours, warm, with the peer at the best of its"
                        + " settings. A lap on the JVM starts with the last one's arrays freed. The cold time is a"
                        + " first solve in the same JVM, so only the first row's includes all of the JIT's work.",
                "matrix",
                "iterations",
                "set-up s",
                "solve s",
                "spread",
                "cold s",
                "BoomerAMG",
                "PFMG",
                "MTJ");
        Chart chart = notebook.chart(
                new Chart(Chart.Kind.BARS, "Set-up plus solve to 1e-8 on one core", "", "seconds (shorter is better)"));
        List<String> models = List.of(
                "poisson3d" + cube,
                "diffusion3d" + cube,
                "poisson2d" + notebook.choose(":128", ":1024"),
                "jumps3d" + cube,
                "anisotropic3d" + cube,
                "convection3d" + cube,
                "diffusion3d" + notebook.choose(":24", ":96"));
        for (int k = 0; k < models.size(); k++) {
            boolean shuffled = k == models.size() - 1;
            String name = models.get(k) + (shuffled ? ", shuffled" : "");
            SparseMatrix a = Models.matrix(models.get(k));
            List<Racer> peers = List.of(Racer.BOOMERAMG, Racer.PFMG, Racer.MTJ).subList(0, k == 0 ? 3 : k < 3 ? 2 : 1);
            List<Finish> finishes = Race.run(
                    Course.of(Operand.of(shuffled ? Matrices.shuffled(a) : a)),
                    peers,
                    3,
                    step -> notebook.running(name + ": " + step));
            Finish ours = finishes.getFirst();
            table.add(
                    name,
                    ours.iterations(),
                    ours.setupSeconds(),
                    ours.solveSeconds(),
                    Table.percent(ours.spread()),
                    ours.coldSeconds(),
                    Table.times(ratio(finishes, 1)),
                    Table.times(ratio(finishes, 2)),
                    Table.times(ratio(finishes, 3)));
            finishes.stream()
                    .limit(3)
                    .filter(Finish::converged)
                    .forEach(finish -> chart.add(finish.racer().toString(), name, finish.seconds()));
        }
        Optional<Path> folder = notebook.data("matrices");
        if (folder.isPresent() && notebook.isFull()) {
            real(notebook, Matrices.squareOnes(folder.get().toString()));
        }
    }

    private static double ratio(List<Finish> finishes, int peer) {
        return peer < finishes.size()
                        && finishes.get(peer).converged()
                        && finishes.getFirst().converged()
                ? finishes.get(peer).seconds() / finishes.getFirst().seconds()
                : Double.NaN;
    }

    private static void real(Notebook notebook, List<String> files) throws IOException {
        Table table = notebook.table(
                "Whole solves of real matrices",
                "The same race on matrices from the SuiteSparse collection and the Matrix Market. A"
                        + " ratio below 1 is a case that we lose, and a dash one that the peer does not solve."
                        + " PARDISO is MKL's direct solver.",
                "matrix",
                "status",
                "iterations",
                "ms",
                "BoomerAMG",
                "PARDISO");
        List<List<Finish>> all = new ArrayList<>();
        for (String file : files) {
            List<Finish> finishes = Race.run(
                    Course.of(Operand.load(file, Ranks.ALONE)),
                    List.of(Racer.BOOMERAMG, Racer.PARDISO),
                    5,
                    step -> notebook.running(Matrices.shortName(file)));
            Finish ours = finishes.getFirst();
            table.add(
                    Matrices.shortName(file),
                    ours.status(),
                    ours.iterations(),
                    1e3 * ours.seconds(),
                    Table.times(ratio(finishes, 1)),
                    Table.times(ratio(finishes, 2)));
            all.add(finishes);
        }
        IntFunction<String> mean = peer -> Table.times(Sample.geometricMean(
                all.stream().mapToDouble(finishes -> ratio(finishes, peer)).filter(Double::isFinite)));
        table.add("geometric mean", "", "", "", mean.apply(1), mean.apply(2));
    }
}
