package org.krylane.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.bridge.foreign.NativeLibrary;
import org.krylane.bridge.hypre.Hypre;
import org.krylane.bridge.klu.KluLibrary;
import org.krylane.bridge.mkl.Mkl;
import org.krylane.io.MatrixFiles;
import org.krylane.testing.Fixtures;
import org.krylane.testing.Needs;

class RaceAndBenchTest {
    @TempDir
    Path folder;

    @BeforeEach
    void needsThePeers() {
        Needs.require(
                Mkl.isAvailable() && Hypre.isAvailable() && KluLibrary.isAvailable(),
                "MKL, hypre and KLU: run native-bridge/install-peers");
    }

    @Test
    void everyPeerFinishesAndIsChecked() {
        Run run = Run.of(
                "compare diffusion3d:14 --with boomeramg,pfmg,mkl,pardiso,klu,mtj,ejml --rounds 1 --json --plot",
                folder.resolve("race.png"));
        assertThat(run.results())
                .extracting(row -> row.get("name").getAsString())
                .containsExactly("krylane", "boomeramg", "pfmg", "mkl", "pardiso", "klu", "mtj", "ejml");
        assertThat(run.results())
                .allSatisfy(row ->
                        assertThat(row.get("relativeResidual").getAsDouble()).isBetween(1e-18, 1e-8));
        assertThat(folder.resolve("race.png")).isNotEmptyFile();
    }

    @Test
    void theOlderMklIsRacedAndItsAnswersAreChecked() throws Exception {
        Needs.require(Mkl.hasOlderVersion(), "the older MKL: run native-bridge/install-peers mkl-2019");
        Run run = Run.process(
                Run.javaWithVectors(Mkl.OLDER_OPTION), Map.of(), "compare heatmesh:6 --with pardiso --rounds 1 --json");
        assertThat(run.json().get("versions").toString()).contains("2019");
        assertThat(run.results().getLast().get("relativeResidual").getAsDouble())
                .isLessThan(1e-12);
    }

    @Test
    void boomerAmgNeedsFewerIterationsOnceItKnowsTheNodes() {
        String solve = "solve solidmesh:16x6x6 --solver cg --precond boomeramg --json --set block-size=";
        assertThat(Run.of(solve + 3).json().get("iterations").getAsInt())
                .isLessThan(Run.of(solve + 1).json().get("iterations").getAsInt());
        Run.of(solve + 4).isRefusedWith("block-size 4 does not divide");
    }

    @Test
    void aPeerThatFailsGetsARowThatSaysWhy() throws IOException {
        MatrixFiles.writeMatrix(folder.resolve("a.mtx"), Fixtures.dense(new double[] {0, 1}, new double[] {-1, 0}));
        List<JsonObject> rows = Run.of("compare", folder.resolve("a.mtx"), "--with boomeramg --rounds 1 --json")
                .results();
        assertThat(rows).extracting(row -> row.get("status").getAsString()).containsExactly("converged", "failed");
        assertThat(rows.getLast().get("detail").getAsString()).contains("nonzero diagonal");
    }

    /** In the natural order a cube of side k is a band, whose Cholesky factor takes about k^7 / 2 multiply-adds. */
    @Test
    void ejmlFactorsAnUnsymmetricMatrixAndIsSparedAHopelessOne() {
        JsonObject small = Run.of("compare convection3d:8 --with ejml --rounds 1 --json")
                .results()
                .getLast();
        assertThat(small.get("status").getAsString()).isEqualTo("converged");
        assertThat(small.get("detail").getAsString()).startsWith("LU");
        JsonObject large = Run.of("compare poisson3d:36 --with ejml --rounds 1 --json")
                .results()
                .getLast();
        assertThat(large.get("status").getAsString()).isEqualTo("skipped");
        assertThat(large.get("detail").getAsString()).containsPattern("Cholesky .* 3.\\de\\+10 multiply-adds");
    }

    /** A cube of side k has a dense front of order k^2, so the work of its LU grows as k^6. */
    @Test
    void kluFactorsAnUnsymmetricMatrixAndIsSparedAHopelessOne() {
        JsonObject small = Run.of("compare convection3d:8 --with klu --rounds 1 --json")
                .results()
                .getLast();
        assertThat(small.get("relativeResidual").getAsDouble()).isLessThan(1e-13);
        assertThat(small.get("detail").getAsString()).isIn("AMD", "COLAMD");
        JsonObject large = Run.of("compare poisson3d:40 --with klu --rounds 1 --json")
                .results()
                .getLast();
        assertThat(large.get("status").getAsString()).isEqualTo("skipped");
        assertThat(large.get("detail").getAsString()).containsPattern("KLU expects .*e\\+10 multiply-adds");
    }

    @Test
    void benchMeasuresBesideThePeerAndSkipsWhatDoesNotApply() {
        Run run = Run.of(
                "bench spmv tridiagonal --matrix poisson2d:40 --variant auto,csr,z --rounds 1 --json --plot",
                folder.resolve("roof.png"));
        assertThat(run.results()).hasSize(2).allSatisfy(row -> {
            assertThat(row.get("peer").getAsString()).isEqualTo("mkl_sparse_d_mv");
            assertThat(row.get("ratio").getAsDouble()).isPositive();
            assertThat(row.get("bandwidthFraction").getAsDouble()).isPositive();
        });
        assertThat(run.err()).contains("skipped tridiagonal on poisson2d:40: the grid is flat along z");
        assertThat(folder.resolve("roof.png")).isNotEmptyFile();
        Run.of("bench spvm").isRefusedWith("unknown kernel 'spvm'");
    }

    @Test
    void aDenseKernelIsRatedInEachPrecisionBesideItsOwnPeer() {
        Run run = Run.of("bench lu --order 30 --rounds 1 --json --plot", folder.resolve("roof.png"));
        assertThat(run.results())
                .extracting(row -> row.get("peer").getAsString())
                .containsExactly("dgetrf", "sgetrf");
        assertThat(run.results()).allSatisfy(row -> {
            double flops =
                    row.get("flopsPerSecond").getAsDouble() * row.get("seconds").getAsDouble();
            assertThat(Math.round(flops)).isEqualTo(2 * 30 * 30 * 30 / 3);
            assertThat(row.get("peakFraction").getAsDouble()).isPositive();
        });
        assertThat(folder.resolve("roof.png")).isNotEmptyFile();
        Run.of("bench lu --order 0").isRefusedWith("an order must be from 1 to");
        Run.of("bench lu --matrix poisson2d:9").isRefusedWith("give it --order");
        Run.of("bench spmv --order 48").isRefusedWith("give it --matrix");
    }

    /** The installed MKL stands in under another release's name, with no other place left to find it. */
    @ParameterizedTest
    @ValueSource(strings = {"lib/libmkl_rt.so.3", "lib/intel64/libmkl_rt.so.11", "lib/libmkl_rt.so"})
    void mklIsFoundInMklRootWhateverItsNumber(String name) throws Exception {
        Path installed = NativeLibrary.peersFolder().resolve("mkl/libmkl_rt.so.2");
        Needs.require(Files.exists(installed), "MKL: run native-bridge/install-peers");
        Path library = folder.resolve(name);
        Files.createDirectories(library.getParent());
        try (Stream<Path> parts = Files.list(installed.getParent())) {
            for (Path part : parts.toList()) {
                Files.createSymbolicLink(
                        part.equals(installed) ? library : library.resolveSibling(part.getFileName()), part);
            }
        }
        Run run = Run.process(
                Run.javaWithVectors(),
                Map.of("MKLROOT", folder.toString(), "XDG_CACHE_HOME", folder.toString()),
                "solve poisson2d:9 --solver mkl-cg");
        assertThat(run.status()).as(run.err()).isZero();
    }
}
