package org.krylane.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BaselineTest {
    private static final String BENCH = "bench givens --matrix poisson2d:9 --rounds 1";

    @TempDir
    Path folder;

    /** A thousandfold change is beyond any noise. */
    @Test
    void savedResultsAreComparedWithNewOnes() throws IOException {
        Path file = folder.resolve("before.json");
        assertThat(Run.of(BENCH, "--save", file).out()).contains("of limit");
        JsonObject saved = JsonParser.parseString(Files.readString(file)).getAsJsonObject();
        JsonObject result = saved.getAsJsonArray("results").get(0).getAsJsonObject();
        result.addProperty("seconds", 1000 * result.get("seconds").getAsDouble());
        result.add("ratio", JsonNull.INSTANCE);
        Files.writeString(file, saved.toString());
        JsonObject change =
                Run.of(BENCH, "--json --baseline", file).results().getFirst().getAsJsonObject("versusBaseline");
        assertThat(change.get("time").getAsDouble()).isBetween(0.0, 0.5);
        assertThat(change.get("tie").getAsBoolean()).isFalse();
        assertThat(Run.of("bench givens --matrix poisson2d:8 --rounds 1 --baseline", file)
                        .out())
                .contains("not in the baseline");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[]", "{}", "{\"results\": [{\"kernel\": \"spmv\"}]}", "{\"results\": 3}", "kernel ms"})
    void anyOtherFileIsRefused(String text) throws IOException {
        Run.of(BENCH, "--baseline", Files.writeString(folder.resolve("other.json"), text))
                .isRefusedWith("other.json is not what bench --save writes");
    }
}
