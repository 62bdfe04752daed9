package org.krylane.direct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.Factorisation;
import org.krylane.SparseMatrix;
import org.krylane.testing.Fixtures;

class ColumnMethodTest {
    private static void assertSolves(Factorisation factors, SparseMatrix a) {
        double[] exact = Fixtures.random(a.rows(), 3);
        double[] x = new double[exact.length];
        factors.solve(Fixtures.times(a, exact), x);
        assertThat(x).containsExactly(exact, within(1e-10));
        factors.solveTransposed(Fixtures.times(a.transpose(), exact), x);
        assertThat(x).containsExactly(exact, within(1e-10));
    }

    /** Full blocks on the diagonal, and three entries in each row that lead to any earlier block. */
    private static SparseMatrix blockTriangular(int size, int block) {
        Random random = new Random(block);
        SparseMatrix.Builder builder = SparseMatrix.builder(size, size);
        for (int row = 0; row < size; row++) {
            int first = row / block * block;
            for (int column = first; column < first + block; column++) {
                builder.add(row, column, column == row ? block + 4 : random.nextDouble(-1, 1));
            }
            for (int k = 0; k < 3 && first > 0; k++) {
                builder.add(row, random.nextInt(first), random.nextDouble(-1, 1));
            }
        }
        return builder.build();
    }

    /** A chain in which a few hubs are linked to every node. */
    private static SparseMatrix arrow(int size, int hubs, double diagonal) {
        SparseMatrix.Builder builder = SparseMatrix.builder(size, size);
        for (int row = 0; row < size; row++) {
            builder.add(row, row, row < hubs ? size : diagonal);
            for (int other = 0; other < hubs && row >= hubs; other++) {
                builder.add(row, other, -0.25).add(other, row, -0.5);
            }
            if (row > hubs) {
                builder.add(row, row - 1, -1).add(row - 1, row, -1.5);
            }
        }
        return builder.build();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4, 100})
    void aBlockTriangularMatrixGetsNoFillInAnyOrderOfItsRows(int block) {
        SparseMatrix a = Fixtures.shuffled(blockTriangular(block < 100 ? 20_000 : 1000, block), true);
        try (Factorisation factors = Factorisation.of(a)) {
            assertThat(factors.entries()).isEqualTo(a.nonzeros());
            assertSolves(factors, a);
        }
    }

    @Test
    void anArrowGetsNoFillAndMemoryInProportion() {
        SparseMatrix a = arrow(30_000, 3, 5);
        try (Factorisation factors = Factorisation.of(a)) {
            assertThat(factors.entries()).isLessThanOrEqualTo(a.nonzeros() + 6);
            assertThat(factors.bytes()).isLessThan(60L * a.nonzeros());
            assertSolves(factors, a);
        }
    }

    @Test
    void factoringAgainAllocatesNextToNothing() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        SparseMatrix a = arrow(30_000, 3, 6);
        double[] values = a.values();
        try (Factorisation factors = Factorisation.of(arrow(30_000, 3, 5))) {
            factors.factor(values);
            long before = threads.getCurrentThreadAllocatedBytes();
            factors.factor(values);
            assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(2000);
            assertSolves(factors, a);
        }
    }

    /** Floats show that nothing is refined: a checked answer from them is right to rounding. */
    @Test
    void withoutTheCheckAnAnswerIsAsGoodAsTheFactors() {
        SparseMatrix a = arrow(500, 3, 5);
        double[] exact = Fixtures.random(a.rows(), 3);
        double[] x = new double[exact.length];
        try (Factorisation factors = Factorisation.builder(a)
                .precision(Factorisation.Precision.FLOAT)
                .checkAnswers(false)
                .analyse()) {
            factors.factor();
            factors.solve(Fixtures.times(a, exact), x);
        }
        assertThat(IntStream.range(0, x.length)
                        .mapToDouble(i -> Math.abs(x[i] - exact[i]))
                        .max()
                        .orElseThrow())
                .isBetween(1e-9, 1e-5);
    }

    @Test
    void withoutTheCheckASingularMatrixIsStillRefused() {
        try (Factorisation factors =
                Factorisation.builder(pairs(51, 3)).checkAnswers(false).analyse()) {
            factors.factor();
            factors.factor(pairs(51, 1));
            assertThatIllegalStateException()
                    .isThrownBy(() -> factors.solve(Fixtures.random(102, 1), new double[102]))
                    .withMessageContaining("singular");
        }
    }

    /** Blocks [d 1; 1 d] have the eigenvalues d - 1 and d + 1. */
    private static SparseMatrix pairs(int count, double diagonal) {
        SparseMatrix.Builder builder = SparseMatrix.builder(2 * count, 2 * count);
        for (int k = 0; k < count; k++) {
            builder.add(new int[] {k, k + count}, new double[][] {{diagonal, 1}, {1, diagonal}});
        }
        return builder.build();
    }

    @ParameterizedTest
    @EnumSource(names = {"LDLT", "LU"})
    void pivotsThatHaveGoneBadAreChosenAnew(Factorisation.Kind kind) {
        try (Factorisation factors =
                Factorisation.builder(pairs(51, 3)).kind(kind).analyse()) {
            factors.factor();
            for (double diagonal : new double[] {1e-17, 3, 0, -3, 0.5}) {
                SparseMatrix a = pairs(51, diagonal);
                factors.factor(a);
                assertSolves(factors, a);
                assertThat(factors.ordering()).isEqualTo("markowitz");
                assertThat(factors.determinantSign()).isEqualTo(Math.abs(diagonal) > 1 ? 1 : -1);
                assertThat(factors.logDeterminant())
                        .isCloseTo(51 * Math.log(Math.abs(diagonal * diagonal - 1)), within(1e-12));
                if (kind == Factorisation.Kind.LDLT) {
                    assertThat(factors.inertia().negative()).isEqualTo(diagonal > 1 ? 0 : diagonal < -1 ? 102 : 51);
                }
            }
        }
    }

    /** Each block multiplies what it gets from the one before by about 1000, so the inverse overflows. */
    @Test
    void theDeterminantOfAnIllConditionedBlockTriangularMatrixNeedsNoFill() {
        int size = 20_000;
        Random random = new Random(1);
        SparseMatrix.Builder builder = SparseMatrix.builder(size, size);
        for (int row = 0; row < size; row += 2) {
            builder.add(row, row, 2).add(row, row + 1, 1).add(row + 1, row, 1).add(row + 1, row + 1, 3);
            if (row > 0) {
                builder.add(row, row - 2, 1000).add(row + 1, random.nextInt(row), 1000);
            }
        }
        SparseMatrix a = builder.build();
        try (Factorisation factors = Factorisation.of(a)) {
            assertThat(factors.logDeterminant()).isCloseTo(size / 2 * Math.log(5), within(1e-7));
            assertThat(factors.isSingular()).isFalse();
            assertThat(factors.entries()).isEqualTo(a.nonzeros());
        }
    }

    /** Rows of 64 entries cost too much for the column method, and are too few to repay an ordering. */
    @Test
    void aSmallCoreIsFactoredAsDense() {
        int core = 64;
        int size = 2000;
        Random random = new Random(2);
        SparseMatrix.Builder builder = SparseMatrix.builder(size, size);
        for (int row = 0; row < size; row++) {
            for (int column = 0; column < core && row < core; column++) {
                builder.add(row, column, random.nextDouble(-1, 1) + (column == (row + 1) % core ? core : 0));
            }
            if (row >= core) {
                builder.add(row, row, 4).add(row, row - 1, 1).add(row - 1, row, -1);
            }
        }
        SparseMatrix a = builder.build();
        try (Factorisation factors = Factorisation.of(a)) {
            assertThat(factors.ordering()).isEqualTo("markowitz, then dense");
            assertSolves(factors, a);
        }
    }

    @Test
    void oneSingularStepLeavesNoFillBehind() {
        SparseMatrix a = Fixtures.shuffled(arrow(400, 2, 4), true);
        try (Factorisation factors = Factorisation.of(a)) {
            long entries = factors.entries();
            factors.factor(new double[a.nonzeros()]);
            assertThat(factors.isSingular()).isTrue();
            factors.factor(a.values());
            assertThat(factors.ordering()).isEqualTo("markowitz");
            assertThat(factors.entries()).isEqualTo(entries);
            assertSolves(factors, a);
        }
    }

    /** A free chain of m nodes with a constraint on its mean has the determinant -m^2, and a condition near m^2. */
    @Test
    void stableFactorsOfAnIllConditionedMatrixGiveItsDeterminant() {
        int nodes = 5000;
        SparseMatrix.Builder builder = SparseMatrix.builder(nodes + 1, nodes + 1);
        for (int i = 0; i < nodes; i++) {
            builder.add(i, nodes, 1).add(nodes, i, 1);
            if (i > 0) {
                builder.add(i, i, 1).add(i - 1, i - 1, 1).add(i, i - 1, -1).add(i - 1, i, -1);
            }
        }
        try (Factorisation factors = Factorisation.of(builder.build())) {
            assertThat(factors.logDeterminant()).isCloseTo(2 * Math.log(nodes), within(1e-8));
            assertThat(factors.ordering()).startsWith("markowitz");
        }
    }
}
