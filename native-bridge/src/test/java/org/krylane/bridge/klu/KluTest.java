package org.krylane.bridge.klu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.lang.foreign.MemorySegment;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.krylane.bridge.foreign.NativeMemory;
import org.krylane.kernels.matrix.Csr;
import org.krylane.testing.Needs;

class KluTest {
    /** The rows (0 2 0), (1 0 3) and (4 0 5): unsymmetric, and of no use without interchanges. */
    private static final Csr THREE =
            new Csr(3, 3, new int[] {0, 1, 3, 5}, new int[] {1, 0, 2, 0, 2}, new double[] {2, 1, 3, 4, 5});

    private final NativeMemory memory = new NativeMemory();

    @BeforeEach
    void needsTheLibrary() {
        Needs.require(KluLibrary.isAvailable(), "KLU: run native-bridge/install-peers");
    }

    @AfterEach
    void free() {
        memory.close();
    }

    private Klu factored(Csr a, Klu.Ordering ordering) {
        Klu klu = new Klu(memory, a);
        klu.analyse(ordering);
        klu.factor();
        return klu;
    }

    private double[] solve(Klu klu, double... b) {
        MemorySegment x = memory.doubles(b);
        klu.solve(x);
        NativeMemory.get(x, b);
        return b;
    }

    /** A full matrix with one value on its diagonal and ones elsewhere. */
    private static Csr full(int n, double diagonal) {
        int[] start = new int[n + 1];
        int[] index = new int[n * n];
        double[] values = new double[n * n];
        for (int k = 0; k < n * n; k++) {
            start[k / n + 1] = k + 1;
            index[k] = k % n;
            values[k] = k / n == k % n ? diagonal : 1;
        }
        return new Csr(n, n, start, index, values);
    }

    @ParameterizedTest
    @EnumSource
    void itSolvesWithTheMatrixAndNotItsTranspose(Klu.Ordering ordering) {
        assertThat(solve(factored(THREE, ordering), 4, 10, 19)).containsExactly(new double[] {1, 2, 3}, within(1e-14));
    }

    @Test
    void factoringAgainReadsTheNewValues() {
        Klu klu = factored(THREE, Klu.Ordering.AMD);
        NativeMemory.put(new double[] {2, 4, -1, 3, 7}, klu.values()); // the rows (0 -1 0), (2 0 3) and (4 0 7)
        klu.factorAgain();
        assertThat(solve(klu, -2, 11, 25)).containsExactly(new double[] {1, 2, 3}, within(1e-14));
    }

    /** Step k from the end updates k^2 entries and divides k, and KLU counts a division as half a multiply-add. */
    @Test
    void aFullMatrixHasTheTextbooksCounts() {
        int n = 10;
        Klu klu = factored(full(n, 20), Klu.Ordering.AMD);
        assertThat(klu.entries()).isEqualTo(n * n);
        assertThat(klu.estimatedWork()).isEqualTo((n - 1) * n * (2 * n - 1) / 6.0 + (n - 1) * n / 4.0);
        klu.analyse(Klu.Ordering.COLAMD);
        assertThat(klu.estimatedWork()).isNegative();
    }

    @Test
    void aTriangleKeepsItsEntriesOutsideTheBlocks() {
        Csr triangle = full(10, 20).filter((row, column) -> column <= row);
        assertThat(factored(triangle, Klu.Ordering.AMD).entries()).isEqualTo(55);
    }

    @Test
    void aSingularMatrixIsRefusedAndLeavesNoFactors() {
        Klu klu = new Klu(memory, full(4, 1));
        klu.analyse(Klu.Ordering.AMD);
        assertThatIllegalArgumentException().isThrownBy(klu::factor).withMessageContaining("singular");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> solve(klu, 1, 1, 1, 1))
                .withMessageContaining("invalid input");
        assertThatIllegalStateException().isThrownBy(klu::entries).withMessageContaining("factors first");
    }

    @Test
    void wrongShapesNeverReachTheLibrary() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Klu(memory, Csr.empty(2, 3)))
                .withMessageContaining("2 x 3");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> solve(factored(THREE, Klu.Ordering.AMD), 1, 2))
                .withMessageContaining("3 rows");
    }

    @Test
    void itNamesItsVersion() {
        assertThat(KluLibrary.version()).matches("KLU (of SuiteSparse )?[1-9]\\d*\\.\\d+\\.\\d+");
    }
}
