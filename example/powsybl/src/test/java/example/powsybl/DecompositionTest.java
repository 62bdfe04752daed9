package example.powsybl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;

import com.powsybl.math.matrix.DenseMatrix;
import com.powsybl.math.matrix.LUDecomposition;
import com.powsybl.math.matrix.Matrix;
import com.powsybl.math.matrix.MatrixException;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Each right-hand side is the matrix, or its transpose, times (1, 2), unless the test says otherwise. */
@ParameterizedClass
@ValueSource(booleans = {false, true})
class DecompositionTest {
    @Parameter
    boolean checkAnswers;

    /** Takes the entries row by row, and stores those that are not zero, each column from the bottom up. */
    private Matrix twoByTwo(double... entries) {
        Matrix a = new KrylaneMatrixFactory(checkAnswers).create(2, 2, 10);
        for (int k : new int[] {2, 0, 3, 1}) {
            if (entries[k] != 0) {
                a.add(k / 2, k % 2, entries[k]);
            }
        }
        return a;
    }

    private static void assertSolves(Consumer<double[]> solver, double... b) {
        solver.accept(b);
        assertThat(b).containsExactly(new double[] {1, 2}, within(1e-14));
    }

    private static void assertRefused(Runnable work, String cause) {
        assertThatExceptionOfType(MatrixException.class).isThrownBy(work::run).withMessageContaining(cause);
    }

    @Test
    void theTwoKindsOfSolveAreNotConfused() {
        try (LUDecomposition lu = twoByTwo(1, 2, 3, 4).decomposeLU()) {
            assertSolves(lu::solve, 5, 11);
            assertSolves(lu::solveTransposed, 7, 10);
        }
    }

    @Test
    void aDenseMatrixIsSolvedColumnByColumn() {
        // The answers are (1, 2), (1, 0) and (0, 1).
        DenseMatrix b = new DenseMatrix(2, 3, new double[] {5, 11, 1, 3, 2, 4});
        DenseMatrix c = new DenseMatrix(2, 3, new double[] {7, 10, 1, 2, 3, 4});
        try (LUDecomposition lu = twoByTwo(1, 2, 3, 4).decomposeLU()) {
            lu.solve(b);
            lu.solveTransposed(c);
        }
        double[] expected = {1, 2, 1, 0, 0, 1};
        for (int k = 0; k < expected.length; k++) {
            assertThat(b.get(k % 2, k / 2)).isCloseTo(expected[k], within(1e-14));
            assertThat(c.get(k % 2, k / 2)).isCloseTo(expected[k], within(1e-14));
        }
    }

    @Test
    void anUpdateTakesValuesThatRuinTheOldPivotsAndTheSymmetry() {
        Matrix a = twoByTwo(4, 1, 1, 4);
        try (LUDecomposition lu = a.decomposeLU()) {
            a.reset();
            a.setAtIndex(0, 3); // now the rows are (0 2) and (3 0)
            a.setAtIndex(3, 2);
            lu.update();
            assertSolves(lu::solve, 4, 3);
        }
    }

    @Test
    void anUpdateTakesANewEntry() {
        Matrix a = twoByTwo(1, 0, 3, 4);
        try (LUDecomposition lu = a.decomposeLU()) {
            a.add(0, 1, 2);
            lu.update();
            assertSolves(lu::solve, 5, 11);
        }
    }

    @Test
    void derivedMatricesAreFactoredByKrylaneToo() {
        Matrix a = twoByTwo(1, 2, 3, 4);
        // A A + A' has the rows (8 13) and (17 26).
        try (LUDecomposition lu = a.times(a).add(a.transpose()).decomposeLU()) {
            assertThat(lu).isInstanceOf(KrylaneDecomposition.class);
            double[] b = {34, 69};
            lu.solve(b);
            assertThat(b).containsExactly(new double[] {1, 2}, within(1e-12));
        }
    }

    @Test
    void aSingularMatrixIsRefusedAndLaterValuesAreNot() {
        Matrix a = twoByTwo(1, 2, 2, 4);
        try (LUDecomposition lu = a.decomposeLU()) {
            assertRefused(() -> lu.solve(new double[] {1, 1}), "singular");
            a.setAtIndex(0, 3);
            lu.update();
            assertSolves(lu::solve, 5, 11);
        }
        assertRefused(twoByTwo(0, 1, 0, 1)::decomposeLU, "column 0 is empty");
    }

    @Test
    void badInputIsRefusedInPowsyblsTerms() {
        assertRefused(new KrylaneMatrixFactory(checkAnswers).create(2, 3, 0)::decomposeLU, "2 x 3");
        assertRefused(twoByTwo(1, Double.NaN, 3, 4)::decomposeLU, "NaN");
        Matrix a = twoByTwo(1, 2, 3, 4);
        try (LUDecomposition lu = a.decomposeLU()) {
            assertRefused(() -> lu.solve(new double[3]), "3");
            assertRefused(() -> lu.solveTransposed(new DenseMatrix(3, 1)), "3");
            a.setAtIndex(0, Double.NaN);
            assertRefused(lu::update, "NaN");
        }
    }
}
