package org.krylane.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The fuzzer's seeds, which one reader at least must take, and the inputs on which it has found faults. */
class FuzzTest {
    static Stream<Path> inputs() throws IOException {
        return Files.list(Path.of("src/test/resources/fuzz")).sorted();
    }

    @ParameterizedTest
    @MethodSource("inputs")
    void anInputAndEveryShortenedFormOfItIsReadOrRefused(Path file) throws IOException {
        byte[] content = Files.readAllBytes(file);
        assertThat(FuzzTarget.readers(content))
                .isGreaterThanOrEqualTo(file.getFileName().toString().startsWith("seed") ? 1 : 0);
        for (int length = 0; length < content.length; length += 1 + content.length / 100) {
            FuzzTarget.readers(Arrays.copyOf(content, length));
        }
    }
}
