package org.krylane.kernels.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each operation is tried with each operand stored plainly and as a transposed view. */
class DenseOperationsTest {
    @AutoClose
    private final Kernels kernels = Kernels.withThreads(2);

    private final DenseOperations dense = kernels.dense();
    private final Random random = new Random(1);

    private interface Entries {
        double at(int row, int column);
    }

    private static DenseMatrix matrix(int rows, int columns, int view, Entries entries) {
        DenseMatrix a = view % 2 == 0
                ? DenseMatrix.zeros(rows, columns)
                : DenseMatrix.zeros(columns, rows).transposed();
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                a.set(i, j, entries.at(i, j));
            }
        }
        return a;
    }

    private DenseMatrix sample(int rows, int columns, int view) {
        return matrix(rows, columns, view, (i, j) -> random.nextDouble(-1, 1));
    }

    private static double product(DenseMatrix a, DenseMatrix b, int row, int column) {
        double sum = 0;
        for (int k = 0; k < a.columns(); k++) {
            sum += a.get(row, k) * b.get(k, column);
        }
        return sum;
    }

    private static void expect(DenseMatrix found, Entries expected) {
        double worst = 0;
        for (int i = 0; i < found.rows(); i++) {
            for (int j = 0; j < found.columns(); j++) {
                worst = Math.max(worst, Math.abs(found.get(i, j) - expected.at(i, j)));
            }
        }
        assertThat(worst).isBetween(0.0, 1e-11);
    }

    @ParameterizedTest
    @CsvSource({"1,1,1", "5,3,0", "0,4,2", "33,17,9", "7,130,301", "150,140,270"})
    void products(int rows, int columns, int inner) {
        for (int views = 0; views < 8; views++) {
            DenseMatrix a = sample(rows, inner, views);
            DenseMatrix b = sample(inner, columns, views / 2);
            DenseMatrix old = sample(rows, columns, 0);
            DenseMatrix c = matrix(rows, columns, views / 4, (i, j) -> Double.NaN);
            dense.multiply(1, a, b, 0, c);
            expect(c, (i, j) -> product(a, b, i, j));
            c = matrix(rows, columns, views / 4, old::get);
            dense.multiply(-2, a, b, 0.5, c);
            expect(c, (i, j) -> 0.5 * old.get(i, j) - 2 * product(a, b, i, j));
        }
    }

    @ParameterizedTest
    @CsvSource({"1,1", "6,0", "37,5", "140,270"})
    void symmetricUpdatesLeaveTheUpperTriangle(int order, int inner) {
        for (int views = 0; views < 4; views++) {
            DenseMatrix a = sample(order, inner, views);
            DenseMatrix old = sample(order, order, 0);
            DenseMatrix c = matrix(order, order, views / 2, old::get);
            dense.updateSymmetric(3, a, -1, c);
            expect(c, (i, j) -> j > i ? old.get(i, j) : 3 * product(a, a.transposed(), i, j) - old.get(i, j));
        }
    }

    private DenseMatrix triangle(DenseMatrix t, Triangle part) {
        return matrix(t.rows(), t.rows(), 0, (i, j) -> {
            if (i == j) {
                return part.name().startsWith("UNIT") ? 1 : t.get(i, i);
            }
            return (i > j) == part.name().endsWith("LOWER") ? t.get(i, j) : 0;
        });
    }

    private DenseMatrix dominant(int order, int view) {
        return matrix(
                order, order, view, (i, j) -> i == j ? random.nextDouble(1, 2) : random.nextDouble(-1, 1) / order);
    }

    @ParameterizedTest
    @CsvSource({"1,1", "9,3", "70,41", "290,5"})
    void triangularSolves(int order, int columns) {
        for (Triangle part : Triangle.values()) {
            for (int views = 0; views < 4; views++) {
                DenseMatrix t = dominant(order, views);
                DenseMatrix used = triangle(t, part);
                DenseMatrix x = sample(order, columns, 0);
                DenseMatrix b = matrix(order, columns, views / 2, (i, j) -> product(used, x, i, j));
                dense.solve(t, part, b);
                expect(b, x::get);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 65, 300})
    void choleskyFindsTheFactorOrChangesNothing(int order) {
        for (int view = 0; view < 2; view++) {
            DenseMatrix l = triangle(dominant(order, 0), Triangle.LOWER);
            DenseMatrix a = matrix(order, order, view, (i, j) -> j > i ? 77 : product(l, l.transposed(), i, j));
            DenseMatrix indefinite = matrix(order, order, view, a::get);
            indefinite.set(order - 1, order - 1, -1);
            assertThat(dense.cholesky(indefinite)).isFalse();
            expect(indefinite, (i, j) -> i + j == 2 * order - 2 ? -1 : a.get(i, j));
            assertThat(dense.cholesky(a)).isTrue();
            expect(a, (i, j) -> j > i ? 77 : l.get(i, j));
        }
    }

    @Test
    void mistakesAreNamed() {
        DenseMatrix a = sample(20, 30, 0);
        DenseMatrix c = DenseMatrix.zeros(20, 20);
        DenseMatrix b = sample(20, 4, 0);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> dense.multiply(1, a, a, 0, c))
                .withMessage("the shapes do not fit: A is 20 x 30, B is 20 x 30, and C is 20 x 20");
        assertThatIllegalArgumentException().isThrownBy(() -> dense.updateSymmetric(1, c.transposed(), 0, c));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> dense.solve(c, Triangle.LOWER, b))
                .withMessageContaining("singular");
    }
}
