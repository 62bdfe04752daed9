package org.krylane.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfilerTest {
    private static final String BENCH = "bench givens --matrix poisson2d:9 --rounds 1";

    @TempDir
    Path folder;

    @Test
    void aProfilerSaysWhatIsMissing() throws IOException, InterruptedException {
        Run.of(BENCH, "--profile cycles").isRefusedWith("assembly");
        Run.process(Run.javaWithVectors(), Map.of("PATH", folder.toString()), BENCH, "--profile assembly")
                .isRefusedWith("needs Linux's perf");
    }

    /** Each script stands for a {@code perf} on a machine that allows less than all. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            exit 255 | assembly | perf_event_paranoid
            [ $3 != cycles ] && exit; echo '<not supported>' | counters | does not offer its hardware counters
            """)
    void aProfilerSaysWhatTheMachineForbids(String script, String profiler, String message)
            throws IOException, InterruptedException {
        Path perf = Files.writeString(folder.resolve("perf"), "#!/bin/sh\n" + script + "\n");
        assertThat(perf.toFile().setExecutable(true)).isTrue();
        Run.process(Run.javaWithVectors(), Map.of("PATH", folder.toString()), BENCH, "--profile", profiler)
                .isRefusedWith(message);
    }
}
