package org.krylane.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.krylane.ranks.Ranks;

/** The flags and JSON keys that scripts rely on. They may be added to, and never taken away. */
class PromisesTest {
    private static final String SYSTEM = "matrix rows nonzeros ranks rhs ";
    private static final String FLOW = "--size --axis --method --precond --set --tol --max-iter -o --output --plot ";

    @TempDir
    Path folder;

    static Stream<Object[]> flags() {
        return Stream.of(
                new Object[] {
                    "solve",
                    "--rhs --tol --x0 -o --output --solver --precond --set --max-iter --split --deflate" + " --plot"
                },
                new Object[] {"methods", "--help"},
                new Object[] {"info", "--help"},
                new Object[] {"generate", "-o --output --shuffle"},
                new Object[] {"compare", "--rhs --tol --with --rounds --plot"},
                new Object[] {"perm", FLOW + "--pore --threshold --big-endian --crop --voxel --periodic"},
                new Object[] {"darcy", FLOW + "--cell"},
                new Object[] {"study", "--full --data --plot --page"},
                new Object[] {
                    "bench",
                    "--matrix --variant --layout --width --scale --rounds --plot"
                            + " --class --class-path --save --baseline --profile"
                },
                new Object[] {"tune", "--rhs --tol --budget --solves"},
                new Object[] {"regret", "--rounds"});
    }

    @ParameterizedTest
    @MethodSource("flags")
    void everyFlagIsStillThere(String command, String flags) {
        assertThat(Main.commandLine(command, Ranks.ALONE)
                        .getSubcommands()
                        .get(command)
                        .getCommandSpec()
                        .optionsMap())
                .containsKeys((flags + " --threads --json").split(" "));
    }

    private static JsonObject check(JsonObject json, String keys) {
        assertThat(json.keySet()).contains(keys.split(" "));
        return json;
    }

    private static JsonObject first(JsonObject json, String list) {
        return json.getAsJsonArray(list).get(0).getAsJsonObject();
    }

    @Test
    void theSolversKeys() {
        JsonObject solve = check(
                Run.of("solve poisson2d:9 --json").json(),
                SYSTEM + "solver preconditioner layout notes status iterations innerIterations relativeResidual"
                        + " setupSeconds solveSeconds columns");
        check(first(solve, "columns"), "status iterations relativeResidual solveSeconds");
        check(
                Run.of("info poisson2d:9 --json").json(),
                "matrix rows columns nonzeros storedZeros longestRow bandwidth smallestMagnitude"
                        + " largestMagnitude symmetric zeroDiagonals negativeDiagonals dominantRows floatingParts grid"
                        + " layout");
        check(Run.of("generate poisson2d:9 --json -o", folder.resolve("a")).json(), "model rows nonzeros output");
        JsonObject compare = check(
                Run.of("compare poisson2d:9 --with mtj --rounds 1 --json").json(), SYSTEM + "threads results versions");
        check(
                first(compare, "results"),
                "name status iterations relativeResidual setupSeconds solveSeconds coldSeconds spread ratio"
                        + " detail");
    }

    @Test
    void theFlowCommandsKeys() throws IOException {
        String shared = "size status iterations seconds permeability axes";
        JsonObject perm = check(
                Run.of("perm spheres:8 --periodic --json").json(),
                shared + " image pore voxel porosity connectedPorosity unit ranks" + " tensor");
        check(perm.getAsJsonObject("permeability"), "x y z");
        check(
                perm.getAsJsonObject("axes").getAsJsonObject("x"),
                "status iterations innerIterations momentumResidual" + " massResidual seconds");
        check(
                Run.of("darcy --size 2x1x1 --json", Files.writeString(folder.resolve("k"), "1 2"))
                        .json(),
                shared + " file");
    }

    @Test
    void theLabsKeys() {
        check(
                first(check(Run.of("bench givens --rounds 1 --json").json(), "results versions"), "results"),
                "kernel matrix variant precision vectorBits threads seconds bytesPerSecond"
                        + " streamingBytesPerSecond bandwidthFraction peer peerVectorBits ratio spread"
                        + " versusOurs versusBaseline");
        JsonObject direct = first(
                Run.of("bench direct --matrix poisson2d:4 --rounds 1 --json").json(), "direct");
        check(direct, "matrix threads name status detail entries relativeResidual analyse factor factorAgain solve");
        check(direct.getAsJsonObject("solve"), "seconds spread ratio");
        check(
                first(
                        check(Run.of("tune poisson2d:9 --budget 0.2 --json").json(), SYSTEM + "results options java"),
                        "results"),
                "options status iterations setupSeconds solveSeconds rounds tie");
        check(
                first(
                        check(
                                Run.of("regret poisson2d:9 --rounds 1 --json").json(),
                                "results medianRegret worstRegret"),
                        "results"),
                "matrix status preconditioner seconds droppedShare bestOptions bestSeconds regret");
        check(
                first(check(Run.of("study multigrid --json").json(), "study full tables versions"), "tables"),
                "title method columns rows");
    }
}
