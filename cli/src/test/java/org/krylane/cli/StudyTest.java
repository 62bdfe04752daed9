package org.krylane.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.krylane.bridge.hypre.Hypre;
import org.krylane.bridge.mkl.Mkl;
import org.krylane.bridge.mpi.OpenMpi;
import org.krylane.testing.Needs;

class StudyTest {
    @TempDir
    Path folder;

    private static List<String> row(Run run, int table, int row) {
        return run
                .json()
                .getAsJsonArray("tables")
                .get(table)
                .getAsJsonObject()
                .getAsJsonArray("rows")
                .get(row)
                .getAsJsonArray()
                .asList()
                .stream()
                .map(JsonElement::getAsString)
                .toList();
    }

    private static int count(String cell) {
        return Integer.parseInt(cell.replaceFirst("\\D.*", ""));
    }

    @Test
    void theSaddlePapersOuterIterationsReproduce() {
        Run run = Run.of("study saddle --json --page", folder.resolve("saddle.md"));
        assertThat(count(row(run, 0, 0).get(2))).isCloseTo(23, within(4));
        assertThat(count(row(run, 0, 5).get(2))).isCloseTo(47, within(6));
        assertThat(folder.resolve("saddle.md")).content().contains("| 23/258 |", "(saddle-1.png)");
        assertThat(folder.resolve("saddle-1.png")).isNotEmptyFile();
    }

    @Test
    void theMultigridPapersAlgorithm1Reproduces() {
        assertThat(row(Run.of("study multigrid --json"), 0, 3).subList(1, 4))
                .allSatisfy(cell -> assertThat(count(cell)).isBetween(4, 7));
    }

    @Test
    void theStokesPapersSmallTimeStepReproduces() {
        assertThat(count(row(Run.of("study stokes --json"), 0, 4).get(4))).isCloseTo(10, within(2));
    }

    @Test
    void oneCaseOfTheStokesPaperRunsOnTwoProcesses() {
        Needs.require(OpenMpi.isInstalled(), "Open MPI: run native-bridge/install-peers");
        List<String> row = row(Run.of("study stokes --json --full --only", "table.3,.box:32,.P=2"), 0, 0);
        assertThat(row).endsWith("2");
        assertThat(count(row.get(4))).isCloseTo(10, within(2));
    }

    @Test
    void theDefaultSolvesEverySystemOfTheFgmresPapersSeries() {
        Needs.require(Mkl.isAvailable() && Hypre.isAvailable(), "MKL and hypre: run native-bridge/install-peers");
        assertThat(row(Run.of("study fgmres --json --plot", folder.resolve("all.png")), 2, 18))
                .startsWith("default")
                .endsWith("0");
    }

    @Test
    void whatTuneRecommendsRuns() {
        Run tuned = Run.of("tune convection3d:12 --budget 1.5 --json");
        assertThat(tuned.results()).hasSizeGreaterThan(3);
        assertThat(Run.of("solve convection3d:12 --json "
                                + tuned.json().get("options").getAsString())
                        .json()
                        .get("iterations"))
                .isEqualTo(tuned.results().getFirst().get("iterations"));
    }

    /** Nested dissection leaves at most about 31/4 k^2 log2(k) entries on a square grid of side k. */
    @Test
    void theDirectStudyCountsEntriesBesidePardiso() {
        Needs.require(Mkl.isAvailable(), "MKL: run native-bridge/install-peers");
        List<String> square = row(Run.of("study direct --json"), 0, 0);
        assertThat(square.getFirst()).isEqualTo("poisson2d:64");
        assertThat(Double.parseDouble(square.get(3))).isBetween(3 * 4096 / 1e6, 31 / 4.0 * 4096 * 6 / 1e6);
        assertThat(Double.parseDouble(square.get(4).replace("x", ""))).isBetween(0.5, 1.1);
    }

    @Test
    void pfmgIsRacedOnJumpsAndEveryMeanHasItsMedian() {
        Needs.require(Hypre.isAvailable(), "hypre: run native-bridge/install-peers");
        Run run = Run.of("study performance --json --only", "^Grids,.(jumps|aniso)");
        assertThat(row(run, 0, 0))
                .startsWith("jumps3d:32")
                .element(6)
                .asString()
                .endsWith("x");
        assertThat(row(run, 0, 0).get(7)).isEqualTo("not run");
        assertThat(row(run, 0, 2)).startsWith("geometric mean");
        assertThat(row(run, 0, 3)).startsWith("median");
    }

    @Test
    void regretIsTheDefaultsTimeOverTheBestChoices() {
        Run run = Run.of("regret poisson2d:9 convection3d:6 --rounds 2 --json");
        double[] ratios = run.results().stream()
                .mapToDouble(result -> result.get("seconds").getAsDouble()
                        / result.get("bestSeconds").getAsDouble())
                .toArray();
        assertThat(run.results())
                .extracting(result -> result.get("regret").getAsDouble())
                .containsExactly(ratios[0], ratios[1]);
        assertThat(run.json().get("worstRegret").getAsDouble()).isEqualTo(Math.max(ratios[0], ratios[1]));
        assertThat(run.results().getFirst().get("bestOptions").getAsString()).startsWith("precond=");
        Run.of("regret poisson2d:9 --rounds 0").isRefusedWith("--rounds must be at least 1");
    }
}
