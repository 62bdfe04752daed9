package org.krylane.kernels.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.krylane.kernels.api.Operands.rowsOf;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.krylane.kernels.Samples;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;

/** Triangular and tridiagonal solves, judged by a known solution. */
class SweepsTest {
    @AutoClose
    private final Kernels kernels = Kernels.withThreads(2);

    static Csr dominant(Csr pattern, long seed) {
        Random random = new Random(seed);
        return Csr.assemble(Team.SERIAL, pattern.rows(), pattern.rows(), pattern.nonzeros(), (row, sum) -> {
            sum.add(row, random.nextDouble(2, 3));
            for (int k = pattern.start()[row]; k < pattern.start()[row + 1]; k++) {
                sum.add(pattern.index()[k], random.nextDouble(-0.9, 0.9) / pattern.length(row));
            }
        });
    }

    @ParameterizedTest
    @EnumSource(Triangle.class)
    void aTriangleIsSolvedBeforeAndAfterNewValues(Triangle part) {
        for (Csr pattern : new Csr[] {Samples.scattered(3000, 3000, 1), Samples.banded(9000, 1, -90, -1, 1, 90)}) {
            SparseTriangle triangle = kernels.triangle(rowsOf(dominant(pattern, 1)), part);
            check(triangle, dominant(pattern, 1), part);
            triangle.update(dominant(pattern, 2).value());
            check(triangle, dominant(pattern, 2), part);
        }
    }

    private static void check(SparseTriangle triangle, Csr a, Triangle part) {
        double[] x = Samples.vector(a.rows(), 3);
        double[] b = Operands.times(part.name().endsWith("LOWER") ? a.lower() : a.upper(), false, x);
        Arrays.setAll(b, row -> b[row] + (part.name().startsWith("UNIT") ? 1 : a.get(row, row)) * x[row]);
        double[] found = Samples.poisoned(x.length);
        triangle.solve(b, found);
        Operands.assertClose(found, x, 1e-12);
        triangle.solve(b, b);
        assertThat(b).isEqualTo(found);
    }

    @Test
    void aZeroOnTheDiagonalIsRefusedAndTheOldValuesStay() {
        CompressedRows a = CompressedRows.of(2, 2, new int[] {0, 1, 3}, new int[] {0, 0, 1}, new double[] {2, 1, 4});
        SparseTriangle triangle = kernels.triangle(a, Triangle.LOWER);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> triangle.update(new double[] {5, 1, 0}))
                .withMessageContainingAll("singular", "row");
        double[] x = {2, 9};
        triangle.solve(x, x);
        assertThat(x).containsExactly(1, 2);
    }

    @ParameterizedTest
    @CsvSource({"37,11,5,0", "37,11,5,1", "37,11,5,2", "1000,1,1,0", "1,9,1,0", "3,200,1,1", "70,60,50,0"})
    void linesAreSolvedWithAndWithoutSymmetry(int nx, int ny, int nz, int axis) {
        int cells = nx * ny * nz;
        int stride = new int[] {1, nx, nx * ny}[axis];
        int length = new int[] {nx, ny, nz}[axis];
        TridiagonalSystems systems = kernels.tridiagonals(nx, ny, nz, axis);
        double[] x = Samples.vector(cells, 1);
        double[] upper = Samples.vector(cells, 2);
        double[] diagonal = new Random(3).doubles(cells, 2.5, 3).toArray();
        for (boolean symmetric : new boolean[] {true, false, true}) {
            double[] lower = Samples.vector(cells, 4);
            double[] b = new double[cells];
            for (int i = 0; i < cells; i++) {
                int place = i / stride % length;
                lower[i] = symmetric && place > 0 ? upper[i - stride] : lower[i];
                b[i] = diagonal[i] * x[i]
                        + (place > 0 ? lower[i] * x[i - stride] : 0)
                        + (place + 1 < length ? upper[i] * x[i + stride] : 0);
            }
            systems.factor(lower, diagonal, upper).solve(b, b);
            Operands.assertClose(b, x, 1e-12);
        }
    }

    @Test
    void aSingularLineIsRefusedAndSoAreSolvesAfterIt() {
        TridiagonalSystems systems = kernels.tridiagonals(2, 1, 1, 0);
        double[] ones = {1, 1};
        assertThatIllegalArgumentException()
                .isThrownBy(() -> systems.factor(ones, ones, ones))
                .withMessageContaining("pivot");
        assertThatIllegalStateException().isThrownBy(() -> systems.solve(ones, ones));
        double[] x = {-1, -1};
        systems.factor(ones, new double[] {1, 1}, new double[] {2, 0}).solve(x, x); // indefinite, but regular
        Operands.assertClose(x, new double[] {-1, 0}, 1e-15);
    }
}
