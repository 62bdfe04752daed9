package org.krylane.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.krylane.SparseMatrix;
import org.krylane.io.MatrixFiles;
import org.krylane.models.Models;

class CompareFolderTest {
    @TempDir
    Path folder;

    @Test
    void eachMatrixIsRacedWithItsOwnVectorsAndTheOthersAreNamed() throws IOException {
        MatrixFiles.writeMatrix(folder.resolve("grid.mtx.gz"), Models.matrix("poisson2d:5"));
        MatrixFiles.writeColumns(
                folder.resolve("grid_b.mtx"),
                DoubleStream.generate(() -> 1).limit(25).toArray());
        Run.of("generate solidmesh:2 -o", folder.resolve("body.mtx"), "--coordinates", folder.resolve("body.xyz.mtx"));
        MatrixFiles.writeMatrix(
                folder.resolve("tall.mtx"),
                SparseMatrix.builder(3, 2).add(0, 0, 1).build());
        Path plot = folder.resolve("ratios.png");
        JsonObject report = Run.of("compare --with ejml --rounds 1 --json", folder, "--plot", plot)
                .json();
        List<JsonObject> races = report.getAsJsonArray("matrices").asList().stream()
                .map(JsonElement::getAsJsonObject)
                .toList();
        assertThat(races).extracting(race -> race.get("rows").getAsInt()).containsExactly(81, 25);
        assertThat(races.getLast().get("rhs").getAsString()).endsWith("grid_b.mtx");
        double[] ratios = races.stream()
                .mapToDouble(race -> race.getAsJsonArray("results")
                        .get(1)
                        .getAsJsonObject()
                        .get("ratio")
                        .getAsDouble())
                .toArray();
        assertThat(report.get("geometricMeanRatio").getAsDouble())
                .isCloseTo(Math.sqrt(ratios[0] * ratios[1]), withinPercentage(1e-6));
        assertThat(report.get("leastRatio").getAsDouble()).isEqualTo(Math.min(ratios[0], ratios[1]));
        assertThat(report.has("medianRatio")).isTrue();
        assertThat(report.getAsJsonArray("leftOut")).singleElement().asString().contains("tall.mtx", "square");
        assertThat(plot).isNotEmptyFile();
    }

    @Test
    void anEmptyFolderAndOneRightHandSideForAllAreRefused() {
        Run.of("compare", folder).isRefusedWith("there is no .mtx");
        Run.of("compare", folder, "--rhs b.mtx").isRefusedWith("beside it");
    }
}
