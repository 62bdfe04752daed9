package org.krylane.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.testing.Fixtures;

/** Files in the forms that Octave 7 writes. A semicolon stands for a line end, and a percent sign for a hash. */
class OctaveTest {
    private static final String A =
            "% name: K;% type: sparse matrix;% nnz: 3;% rows: 2;% columns: 2;1 1 1;1 2 2;2 2 3;;;";

    @TempDir
    Path folder;

    private Path file(String lines) throws IOException {
        return Files.writeString(
                folder.resolve("saved"),
                "# Created by Octave 7.3.0\n" + lines.replace(';', '\n').replace('%', '#'));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                A,
                "% name: K;% type: matrix;% rows: 2;% columns: 2; 1 2; 0 3",
                "% name: K;% type: global float matrix;% rows: 2;% columns: 2; 1 2; 0 3",
                "% name: K;% type: int32 matrix;% ndims: 2; 2 2;  1;  0;  2;  3",
                "% name: s;% type: scalar struct;% ndims: 2; 1 1;% length: 2;" + A + "% name: k;% type: bool;1",
                "% name: s;% type: string;% elements: 1;% length: 11;a;% name: q;;;" + A,
                "% name: c;% type: cell;% rows: 1;% columns: 1;" + A + A,
                "% name: f;% type: function handle;@<anonymous>;@(x) x + K;% length: 1;" + A + A,
                "% name: g;% type: function handle;% subtype: simple;sin;;;" + A,
                "% name: t;% type: matrix;% ndims: 3; 1 2 2; 0; 0; 0; 0;;" + A,
                "% name: e;% type: matrix;% rows: 0;% columns: 0;;;" + A,
                "% name: z;% type: complex matrix;% rows: 2;% columns: 2; (1,2) (3,0); (NaN,0) (-Inf,0);;" + A,
                "% name: M;% type: diagonal matrix;% rows: 2;% columns: 2;1;1;"
                        + "% name: A;% type: matrix;% rows: 2;% columns: 2;1 2;0 3"
            })
    void theMatrixIsFoundAmongOtherVariables(String lines) throws IOException {
        assertThat(Fixtures.toDense(MatrixFiles.readMatrix(file(lines))))
                .isDeepEqualTo(new double[][] {{1, 2}, {0, 3}});
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "% name: b;% type: sparse matrix;% nnz: 2;% rows: 3;% columns: 1;2 1 2;3 1 4",
                A + "% name: f;% type: matrix;% rows: 3;% columns: 1; 0; 2; 4",
                A + "% name: b;% type: double_range;% base, limit, increment;0 5 2"
            })
    void soIsTheRightHandSide(String lines) throws IOException {
        assertThat(MatrixFiles.readVector(file(lines))).containsExactly(0, 2, 4);
    }

    @Test
    void permutationsDiagonalsAndComplexValuesAreMatrices() throws IOException {
        assertThat(Fixtures.toDense(MatrixFiles.readMatrix(
                        file("% name: p;% type: permutation matrix;% size: 3;% orient: c;2;3;1"))))
                .isDeepEqualTo(new double[][] {{0, 0, 1}, {1, 0, 0}, {0, 1, 0}});
        assertThat(Fixtures.toDense(
                        MatrixFiles.readMatrix(file("% name: d;% type: diagonal matrix;% rows: 2;% columns: 3;4;5"))))
                .isDeepEqualTo(new double[][] {{4, 0, 0}, {0, 5, 0}});
        assertThat(MatrixFiles.readComplexColumns(
                        file("% name: b;% type: sparse complex matrix;% nnz: 1;% rows: 2;% columns: 1;2 1 (3,-1)")))
                .isDeepEqualTo(new double[][] {{0, 0, 3, -1}});
    }

    static Stream<Arguments> faults() {
        return Stream.of(
                Arguments.of(A + A.replace("K", "M"), "any of 'K' (2 x 2), 'M' (2 x 2); save it alone, or name it A"),
                Arguments.of(A.replace("nnz: 3", "nnz: 4") + A, "ends before the values"),
                Arguments.of(A.replace("nnz: 3", "nnz: 2"), "line 9: there are more values"),
                Arguments.of(A.replace("2 2 3", "3 2 3"), "the row is 3, but it must be from 1 to 2"),
                Arguments.of(A.replace("2 2 3", "2 2 NaN"), "NaN"),
                Arguments.of(A.replace("% rows: 2;", ""), "expected the line '# rows:'"),
                Arguments.of("% name: z;% type: complex scalar;(0,1)", "complex"));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void whatIsAmbiguousOrDamagedIsRefused(String lines, String message) {
        assertThatThrownBy(() -> MatrixFiles.readMatrix(file(lines)))
                .isInstanceOf(FileFormatException.class)
                .hasMessageContaining(message);
    }
}
