package org.krylane.perf.study;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.krylane.SparseMatrix;
import org.krylane.perf.Matrices;
import org.krylane.perf.Table;
import org.krylane.perf.race.DirectRace;

/** The direct solver beside PARDISO, on models and on the matrices of the data folder. */
final class DirectStudy {
    private DirectStudy() {}

    static void run(Experiment experiment) throws IOException {
        Table table = experiment.table(
                "The direct solver",
                "Warm medians of interleaved rounds, on one core but for the last column. The seconds are those of"
                        + " ordering, factorisation and a solve to 1e-8, and PARDISO has the better of its two"
                        + " orderings, in the newer MKL only."
                        + " The entries are compared with those of its nested dissection, and so is"
                        + " factoring again, in doubles. The block is 32 right-hand sides in one call, against a loop"
                        + " over them. A dash is a singular matrix, or one that PARDISO does not solve.",
                "matrix",
                "rows",
                "ordering",
                "million entries",
                "of PARDISO's",
                "seconds",
                "PARDISO/ours",
                "factoring again",
                "block",
                "two threads");
        for (String name : matrices(experiment)) {
            experiment.running(Matrices.shortName(name));
            SparseMatrix a = Matrices.load(name);
            DirectRace race = new DirectRace(a);
            DirectRace.Whole whole = race.whole();
            DirectRace.Kept kept = race.kept();
            table.add(
                    Matrices.shortName(name),
                    a.rows(),
                    kept.ordering(),
                    kept.entries() / 1e6,
                    Table.times(kept.relativeEntries()),
                    whole.seconds(),
                    Table.times(whole.pardiso()),
                    Table.times(kept.refactor()),
                    Table.times(kept.block()),
                    Table.times(whole.twoThreads()));
        }
    }

    private static List<String> matrices(Experiment experiment) throws IOException {
        List<String> names =
                new ArrayList<>(experiment.choose(List.of("poisson2d:64"), List.of("poisson2d:500", "diffusion3d:40")));
        Optional<Path> folder = experiment.data("matrices");
        if (folder.isPresent() && experiment.isFull()) {
            names.addAll(Matrices.squareOnes(folder.get().toString()));
        }
        return names;
    }
}
