package org.krylane.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.krylane.SparseMatrix;
import org.krylane.io.MatrixFiles;
import org.krylane.models.Models;
import org.krylane.testing.Fixtures;

class MeshModelsTest {
    @TempDir
    Path folder;

    /** A box of n cells a side has n + 1 vertices a side, and 2 n + 1 nodes of quadratic elements. */
    @ParameterizedTest
    @CsvSource({
        "heatmesh:4x5x6, 210",
        "heatmesh2:3, 343",
        "flowmesh:5, 216",
        "wavemesh:3, 343",
        "solidmesh:4, 375",
        "planemesh:5x3, 154",
        "network:7, 343",
        "hubs:500, 500"
    })
    void eachModelHasItsSizeAndIsSolved(String model, int rows) {
        Run run = Run.of("solve", model, "--json");
        assertThat(run.json().get("rows").getAsInt()).isEqualTo(rows);
        assertThat(run.json().get("status").getAsString()).isEqualTo("converged");
    }

    /** Stretching along x by 1 has the energy (lambda + 2 mu) times the volume, where lambda = 1.5 and mu = 1. */
    @Test
    void aBodyIsWrittenWithTheCoordinatesOfItsNodes() throws IOException {
        Run.of("generate solidmesh:4x3x2 -o", folder.resolve("k.mtx"), "--coordinates", folder.resolve("nodes.mtx"));
        SparseMatrix k = MatrixFiles.readMatrix(folder.resolve("k.mtx"));
        double[] x = MatrixFiles.readColumns(folder.resolve("nodes.mtx"))[0];
        double[] u = new double[k.rows()];
        Arrays.setAll(u, row -> row % 3 == 0 ? x[row / 3] : 0);
        double[] force = Fixtures.times(k, u);
        Arrays.setAll(force, row -> force[row] * u[row]);
        assertThat(Arrays.stream(force).sum()).isCloseTo(3.5 * 24, within(1e-11));
    }

    @Test
    void aBadNameOrSizeIsRefused() {
        Run.of("solve heatmesh").isRefusedWith("needs a size");
        Run.of("solve heatmesh:900").isRefusedWith("limit");
        Run.of("solve mesh:9").isRefusedWith("convection3d, heatmesh");
        Run.of("generate hubs:9 -o", folder.resolve("a.mtx"), "--coordinates", folder.resolve("x.mtx"))
                .isRefusedWith("--coordinates is for solidmesh");
    }

    @Test
    void theLibraryBuildsEveryModelThatItNames() {
        assertThat(Models.names()).contains("poisson2d", "heatmesh", "hubs");
        for (String name : Models.names()) {
            assertThat(Models.isModel(name + ":4")).isTrue();
            assertThat(Models.matrix(name + ":4").rows())
                    .isEqualTo(Run.of("info", name + ":4", "--json")
                            .json()
                            .get("rows")
                            .getAsInt());
        }
        assertThat(Models.matrix("heatmesh:4").rows()).isEqualTo(5 * 5 * 5);
    }
}
