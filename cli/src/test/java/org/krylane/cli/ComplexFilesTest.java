package org.krylane.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.ComplexMatrix;
import org.krylane.io.MatrixFiles;
import org.krylane.testing.Launch;
import org.krylane.testing.Needs;

class ComplexFilesTest {
    /** [2, 1 - i; 1 + i, 3] (1 + i, -i) = (1 + i, -i), by rows and with each real part before its imaginary one. */
    private static final double[] HERMITIAN = {2, 0, 1, -1, 1, 1, 3, 0};

    private static final double[] X = {1, 1, 0, -1};
    private static final String MARKET = "%%MatrixMarket matrix ";

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private void assertSolves(Path matrix, Path rhs, double... x) throws IOException {
        Path out = folder.resolve("x.mtx");
        JsonObject result =
                Run.of("solve", matrix, "--rhs", rhs, "--json -o", out).json();
        assertThat(result.get("complex").getAsBoolean()).isTrue();
        assertThat(result.get("rows").getAsInt()).isEqualTo(x.length / 2);
        assertThat(out).content().startsWith(MARKET + "array complex general");
        assertThat(MatrixFiles.readComplexColumns(out)[0])
                .as("%s, %s", matrix, rhs)
                .containsExactly(x, within(1e-14));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "coordinate complex hermitian;2 2 3;1 1 2 0;2 1 1 1;2 2 3 0",
                "coordinate complex hermitian;2 2 3;1 1 2 0;1 2 1 -1;2 2 3 0",
                "coordinate complex hermitian;2 2 4;1 1 2 0;1 2 1 -1;2 1 1 1;2 2 3 0",
                "coordinate complex general;2 2 5;1 1 2 1;1 2 1 -1;2 1 1 1;2 2 3 0;1 1 0 -1",
                "array complex hermitian;2 2;2 0;1 1;3 0",
                "array complex general;2 2;2 0;1 1;1 -1;3 0"
            })
    void matrixMarket(String lines) throws IOException {
        Path a = file("a.mtx", MARKET + lines.replace(';', '\n'));
        assertThat(MatrixFiles.readComplexMatrix(a).values()).containsExactly(HERMITIAN, within(0.0));
        assertSolves(a, file("b.mtx", MARKET + "array complex general\n2 1\n1 1\n0 -1\n"), X);
        JsonObject info = Run.of("info --json", a).json();
        assertThat(info.get("hermitian").getAsBoolean()).isTrue();
        assertThat(info.get("symmetric").getAsBoolean()).isFalse();
        assertThatThrownBy(() -> MatrixFiles.readMatrix(a)).hasMessageContaining("readComplexMatrix");
    }

    @Test
    void symmetricAndSkewFilesAreNotConjugated() throws IOException {
        assertThat(MatrixFiles.readComplexMatrix(file("s", MARKET + "coordinate complex symmetric\n2 2 1\n2 1 1 2"))
                        .values())
                .containsExactly(1, 2, 1, 2);
        assertThat(MatrixFiles.readComplexMatrix(
                                file("k", MARKET + "coordinate complex skew-symmetric\n2 2 1\n2 1 1 2"))
                        .values())
                .containsExactly(-1, -2, 1, 2);
    }

    @Test
    void damagedFilesAreRefused() throws IOException {
        Run.of("info", file("a", MARKET + "coordinate complex general\n1 1 1\n1 1 2\n"))
                .isRefusedWith("imaginary part");
        Run.of("info", file("b", MARKET + "coordinate complex hermitian\n2 2 2\n1 2 1 1\n2 1 1 1\n"))
                .isRefusedWith("Hermitian");
    }

    @Test
    void eitherSideMayBeReal() throws IOException {
        Path real = file("real.mtx", MARKET + "array real general\n2 2\n2\n0\n1\n4\n");
        assertSolves(real, file("b.mtx", MARKET + "array complex general\n2 1\n2 1\n0 -4\n"), X);
        Path complex = file("a.mtx", MARKET + "coordinate complex general\n2 2 2\n1 1 1 -1\n2 2 0 1\n");
        assertSolves(complex, file("b.txt", "2\n1\n"), X);
    }

    @Test
    void harwellBoeing() throws IOException {
        Path both = file("a.cha", """
                A Hermitian matrix with a right-hand side                               KEY
                             4             1             1             1             1
                CHA                        2             2             3             0
                (3I4)           (3I4)           (6F5.1)             (4F5.1)
                F                          1             0
                   1   3   4
                   1   2   2
                  2.0  0.0  1.0  1.0  3.0  0.0
                  1.0  1.0  0.0 -1.0
                """);
        assertSolves(both, both, X);
    }

    @Test
    void scipyNumpyAndMatlab() throws Exception {
        Launch.python("scipy", """
                import numpy as np, scipy.sparse as sp, scipy.io as io
                a = np.array([[2, 1j], [1, 3 - 1j]])
                b = a @ np.array([1 + 1j, -1j])
                for form in 'csr csc coo dia bsr'.split():
                    sp.save_npz('a-' + form, sp.coo_matrix(a).asformat(form))
                np.save('a-c', a)
                np.save('a-fortran', np.asfortranarray(a).astype('>c8'))
                io.savemat('a-sparse.mat', {'A': sp.csc_matrix(a)}, do_compression=True)
                io.savemat('a-dense.mat', {'A': a})
                np.save('b', b)
                io.savemat('b.mat', {'b': b})
                """, folder);
        try (Stream<Path> files = Files.list(folder)) {
            List<Path> matrices = files.filter(
                            path -> path.getFileName().toString().startsWith("a-"))
                    .toList();
            assertThat(matrices).hasSize(9);
            for (Path a : matrices) {
                assertSolves(a, folder.resolve("b.npy"), X);
                assertSolves(a, folder.resolve("b.mat"), X);
            }
        }
    }

    @Test
    void aMatrixReadsBackToTheSameBits() throws IOException {
        ComplexMatrix a = MatrixFiles.readComplexMatrix(Needs.data("other/mhd1280b.mtx.gz"));
        MatrixFiles.writeComplexMatrix(folder.resolve("a.mtx.gz"), a);
        assertThat(MatrixFiles.readComplexMatrix(folder.resolve("a.mtx.gz")).values())
                .containsExactly(a.values());
        assertThat(Run.of("solve --precond cholesky --explain --json", folder.resolve("a.mtx.gz"))
                        .json()
                        .get("status")
                        .getAsString())
                .isEqualTo("converged");
    }
}
