package org.krylane.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.SparseMatrix;
import org.krylane.format.AtomicFile;
import org.krylane.models.Models;
import org.krylane.testing.Fixtures;
import org.krylane.testing.Needs;

class MatrixMarketTest {
    private static final String CLEAN =
            "%%MatrixMarket matrix coordinate real general\n% note\n2 3 3\n1 1 1.5\n2 3 -20\n1 2 0.25\n";
    private static final double[][] MEANT = {{1.5, 0.25, 0}, {0, 0, -20}};

    @TempDir
    Path folder;

    private Path file(byte[] content) throws IOException {
        return Files.write(folder.resolve("a.mtx"), content);
    }

    private Path file(String content) throws IOException {
        return file(content.getBytes(StandardCharsets.UTF_8));
    }

    /** A file from a banner's last three words and lines joined by semicolons. */
    private Path file(String banner, String lines) throws IOException {
        return file("%%MatrixMarket matrix " + banner + "\n" + lines.replace(";", "\n") + "\n");
    }

    static Stream<String> spellings() {
        return Stream.of(
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace("\n", "\r"),
                "\n" + CLEAN.replace("\n", "\n \n"),
                CLEAN.replace(" ", "\t "),
                "\ufeff" + CLEAN,
                CLEAN.toUpperCase(Locale.ROOT),
                CLEAN.strip(),
                CLEAN + "\u001a",
                CLEAN.replace(" ", "\u00a0"),
                CLEAN.replace("1.5", "+0.15D+01").replace("-20", "-2.e1"),
                CLEAN.replace("2 3 -20", "2.0 3.000e+00 -20 % last"),
                CLEAN.replace("note", "x".repeat(200_000)),
                CLEAN.replace("2 3 -20", "2" + " ".repeat(200_000) + "3 -20"));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("spellings")
    void everySpellingAndEncodingGivesTheCleanMatrix(String text) throws IOException {
        for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
            assertThat(Fixtures.toDense(MatrixFiles.readMatrix(file(text.getBytes(charset)))))
                    .isDeepEqualTo(MEANT);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            coordinate real symmetric      | 2 2 2;1 1 4;2 1 3       | 4 3 3 0
            coordinate real symmetric      | 2 2 2;1 1 4;1 2 3       | 4 3 3 0
            coordinate real symmetric      | 2 2 3;1 1 4;1 2 3;2 1 3 | 4 3 3 0
            coordinate real skew-symmetric | 2 2 1;2 1 3             | 0 -3 3 0
            coordinate real skew-symmetric | 2 2 2;2 1 3;1 2 -3      | 0 -3 3 0
            coordinate integer general     | 2 2 3;1 2 1;2 2 7;1 2 2 | 0 3 0 7
            coordinate pattern symmetric   | 2 2 2;2 1;2 2           | 0 1 1 1
            array real general             | 2 2;1;2;3;4             | 1 3 2 4
            array integer symmetric        | 2 2;1;2;3               | 1 2 2 3
            array real skew-symmetric      | 2 2;5                   | 0 -5 5 0
            """)
    void everyFormMeansWhatTheFormatSays(String banner, String lines, String rowByRow) throws IOException {
        assertThat(Arrays.stream(Fixtures.toDense(MatrixFiles.readMatrix(file(banner, lines))))
                        .flatMapToDouble(Arrays::stream)
                        .toArray())
                .containsExactly(Arrays.stream(rowByRow.split(" "))
                        .mapToDouble(Double::parseDouble)
                        .toArray());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            coordinate complex general     | 1 1 1;1 1 1 0           | line 1: the values are complex
            coordinate real general        | 2 2 1;0 1 1             | line 3: the row is 0, but indices start at 1
            coordinate real general        | 2 2 1;1 3 1             | line 3: the column is 3, but the matrix is 2 x 2
            coordinate real general        | 2 2 1;1 1 nan           | line 3: the value must be finite
            coordinate real general        | 2 2 1;1 1 1e999         | line 3: the value must be finite
            coordinate real general        | 2 2 1;1 1 1,5           | write decimals with a point
            coordinate real general        | 2 2 1;1 1 1 2           | but '2' follows
            coordinate real general        | 2 2 2;1 1;2 2 1         | line 3: the value is missing
            coordinate real general        | 2 2 1;1.5 1 1           | the row must be a whole number
            coordinate real general        | 2 2 2;1 1 1             | ends after 1 of its 2 entries
            coordinate real general        | 2 2 1;1 1 1;2 2 1       | line 4: there is more than the 1 entries
            coordinate real general        | 9 9 1999999999;1 1 1    | more than the file can hold
            coordinate real general        | 9 9 9000000000;1 1 1    | the limit for each is
            coordinate real general        | 1999999999 2 1;1 1 1    | nearly all empty rows
            array real general             | 40000 40000;1           | more than the file can hold
            array real general             | 2 2;1 2;3 4             | column by column
            coordinate real symmetric      | 2 3 0                   | must be square
            coordinate real symmetric      | 2 2 2;1 2 3;2 1 4       | entry (1, 2) is 3.0 and entry (2, 1) is 4.0
            coordinate real symmetric      | 3 3 3;1 2 3;2 1 3;3 1 1 | and not that of entry (3, 1)
            """)
    void aFaultIsRefusedWithItsPlaceAndCause(String banner, String lines, String message) {
        assertThatThrownBy(() -> MatrixFiles.readMatrix(file(banner, lines)))
                .isInstanceOf(FileFormatException.class)
                .hasMessageContaining("a.mtx")
                .hasMessageContaining(message);
    }

    /** The last kilobyte of a file is read word by word, so only a longer one reaches the path for plain lines. */
    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n"})
    void aLongFileIsReadAndCheckedAsAShortOneIs(String end) throws IOException {
        List<String> lines = new ArrayList<>(List.of("%%MatrixMarket matrix coordinate real general", "900 900 900"));
        List<String> forms = List.of("%d %<d %s", "%d %<d  %s", "%d\t%<d %s", "%09d %<d %s", " %d %<d %s %% c");
        double[] values = new Random(1).doubles(900, -1e9, 1e9).toArray();
        for (int i = 0; i < values.length; i++) {
            lines.add(String.format(Locale.ROOT, forms.get(i % forms.size()), i + 1, values[i]));
        }
        assertThat(MatrixFiles.readMatrix(file(String.join(end, lines).getBytes(UTF_8)))
                        .values())
                .isEqualTo(values);
        Map.of("901 1 2", "the row is 901", "1 0 2", "the column is 0", "1 1 1e999", "finite", "1 1 2 3", "'3' follows")
                .forEach((line, cause) -> {
                    lines.set(99, line);
                    assertThatThrownBy(() -> MatrixFiles.readMatrix(
                                    file(String.join(end, lines).getBytes(UTF_8))))
                            .hasMessageContainingAll("line 100:", cause);
                });
    }

    @Test
    void thePublicCollectionOfFormsIsReadOrRefused() throws IOException {
        try (Stream<Path> valid = Files.list(Needs.data("mtx-forms/valid"));
                Stream<Path> invalid = Files.list(Needs.data("mtx-forms/invalid"))) {
            for (Path file : Stream.concat(valid, invalid).toList()) {
                String name = file.getFileName().toString();
                if (name.startsWith("invalid") || name.contains("complex")) {
                    assertThatThrownBy(() -> MatrixFiles.readMatrix(file), name)
                            .isInstanceOf(FileFormatException.class);
                } else if (name.startsWith("eye3") || name.startsWith("windows")) {
                    assertThat(Fixtures.toDense(MatrixFiles.readMatrix(file)))
                            .isDeepEqualTo(Fixtures.toDense(Fixtures.diagonal(1, 1, 1)));
                } else {
                    assertThat(MatrixFiles.readMatrix(file).nonzeros()).as(name).isPositive();
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"x.mtx", "x.mtx.gz"})
    void whatIsWrittenReadsBackToTheSameBits(String name) throws IOException {
        SparseMatrix a = Models.matrix("anisotropic3d:14");
        MatrixFiles.writeMatrix(folder.resolve(name), a);
        SparseMatrix read = MatrixFiles.readMatrix(folder.resolve(name));
        assertThat(read.values()).isEqualTo(a.values());
        assertThat(read.columnIndices()).isEqualTo(a.columnIndices());
        double[][] columns = {{-0.0, Double.MIN_VALUE, 0.1}, {Double.MAX_VALUE, 0, 1 / 3.0}};
        MatrixFiles.writeColumns(folder.resolve(name), columns);
        assertThat(MatrixFiles.readColumns(folder.resolve(name))).isDeepEqualTo(columns);
    }

    @Test
    void damagedCompressionIsNoticed() throws IOException {
        MatrixFiles.writeMatrix(folder.resolve("z.gz"), Models.matrix("poisson2d:9"));
        byte[] bytes = Files.readAllBytes(folder.resolve("z.gz"));
        assertThatThrownBy(() -> MatrixFiles.readMatrix(file(Arrays.copyOf(bytes, bytes.length - 20))))
                .hasMessageContaining("cut short");
        bytes[bytes.length - 6] ^= 1;
        assertThatThrownBy(() -> MatrixFiles.readMatrix(file(bytes))).hasMessageContaining("damaged");
    }

    @Test
    void aFailedWriteLeavesTheOldFileAndNothingElse() throws IOException {
        Path file = file("old");
        assertThatThrownBy(() -> AtomicFile.write(file, stream -> {
                    stream.write(new byte[200_000]);
                    throw new IOException("the disk is full");
                }))
                .hasMessage("the disk is full");
        assertThat(file).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("a.mtx");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.5\n-2\n3e0\n",
                "# b\n1.5 -2 3\n",
                "1.5,-2,3",
                "b\r\n\"1.5\"\r\n\"-2\"\r\n\r\n\"3\"\r\n",
                "1,5;\n-2;\n3;\n",
                ",0\n0,1.5\n1,-2.0\n2,3.0\n",
                "%%MatrixMarket matrix coordinate real general\n3 1 3\n3 1 3\n1 1 1.5\n2 1 -2\n"
            })
    void aVectorMayBeAPlainColumnOrRow(String text) throws IOException {
        assertThat(MatrixFiles.readVector(file(text))).containsExactly(1.5, -2, 3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1,5/2,25/3,5 | could be decimal marks
            1 2/3        | line 2: there are 1 values
            1/two/3      | line 2: expected a number
            1 2/3 4      | expected one column
            just words   | no numbers
            """)
    void anAmbiguousVectorIsRefused(String lines, String message) {
        assertThatThrownBy(() -> MatrixFiles.readVector(file(lines.replace("/", "\n"))))
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"u,v\nn/a,1\n2.5,2\n", "u,v\n,1\n2.5,2\n", "about 1.5,1\n2.5,2\n", "u\nNA\n2.5\n"})
    void aDamagedFirstRowIsNotTakenForATitle(String table) throws IOException {
        Path file = Files.writeString(folder.resolve("b.csv"), table);
        assertThatThrownBy(() -> MatrixFiles.readColumns(file)).isInstanceOf(FileFormatException.class);
    }
}
