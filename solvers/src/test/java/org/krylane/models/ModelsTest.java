package org.krylane.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.krylane.SparseMatrix;
import org.krylane.kernels.matrix.Grid;
import org.krylane.stencil.RandomField;
import org.krylane.testing.Fixtures;

class ModelsTest {
    @Test
    void poissonHasTheSineModesAsEigenvectors() {
        Grid grid = new Grid(7, 5, 4);
        double[] mode = new double[grid.cells()];
        Arrays.setAll(
                mode,
                cell -> IntStream.range(0, 3)
                        .mapToDouble(
                                axis -> Math.sin(Math.PI * (grid.coordinate(cell, axis) + 1) / (grid.length(axis) + 1)))
                        .reduce(1, (p, q) -> p * q));
        double eigenvalue = 6 - 2 * (Math.cos(Math.PI / 8) + Math.cos(Math.PI / 6) + Math.cos(Math.PI / 5));
        assertThat(Fixtures.times(Models.matrix("poisson3d:7x5x4"), mode))
                .containsExactly(
                        Arrays.stream(mode).map(value -> eigenvalue * value).toArray(), within(1e-14));
        assertThat(Models.matrix("poisson2d:240x296").nonzeros()).isEqualTo(354_128);
        assertThat(Models.matrix("poisson2d:3").get(4, 4)).isEqualTo(4);
        assertThat(Models.matrix("poisson3d:4x3").rows()).isEqualTo(36);
    }

    @Test
    void theRandomFieldHasUnitVarianceAndTheStatedCorrelation() {
        Grid grid = new Grid(60, 60, 60);
        double[] field = RandomField.generate(grid, 1);
        assertThat(Arrays.stream(field).map(value -> value * value).average().orElseThrow())
                .isCloseTo(1, within(1e-12));
        double correlation = IntStream.range(0, field.length)
                .filter(i -> i % 60 < 54)
                .mapToDouble(i -> field[i] * field[i + 6])
                .average()
                .orElseThrow();
        assertThat(correlation).isCloseTo(Math.exp(-1), within(0.1)); // at twice the Gaussian's width
    }

    @Test
    void theCoefficientsAreAsStated() {
        assertThat(Arrays.stream(Models.matrix("jumps3d:16").values())
                        .filter(value -> value < 0)
                        .distinct())
                .containsExactlyInAnyOrder(-1.0, -1e6, -2 * (1e6 / (1e6 + 1)));
        SparseMatrix smooth = Models.matrix("diffusion3d:10");
        SparseMatrix flat = Models.matrix("anisotropic3d:10");
        assertThat(new double[] {
                    flat.get(555, 556) / smooth.get(555, 556),
                    flat.get(555, 565) / smooth.get(555, 565),
                    flat.get(555, 655) / smooth.get(555, 655)
                })
                .containsExactly(new double[] {1, 1e-2, 1e-4}, within(1e-16));
        assertThat(Fixtures.times(
                        Models.matrix("neumann3d:5"),
                        DoubleStream.generate(() -> 1).limit(125).toArray()))
                .containsOnly(0);
    }

    @Test
    void theVortexIsClosedAndReachesItsPecletNumber() {
        SparseMatrix a = Models.matrix("convection3d:12x9x2");
        double[][] sums = new double[2][a.rows()];
        Fixtures.forEach(a, (i, j, value) -> {
            sums[0][i] += value;
            sums[1][j] += value;
        });
        assertThat(sums[0]).containsExactly(sums[1], within(1e-13));
        assertThat(Arrays.stream(a.values()).min().orElseThrow()).isCloseTo(-11, within(1e-13));
    }

    @ParameterizedTest
    @CsvSource({
        "poisson3d, needs a size",
        "poisson3d:0, positive whole numbers",
        "poisson2d:4x4x4, up to 2",
        "heat3d:4, unknown model 'heat3d'",
        "poisson3d:2000, from 1 to 2000000000 cells",
        "poisson3d:700, the limit is",
        "poisson3d:-3, positive whole numbers"
    })
    void badNamesAreRefused(String name, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Models.matrix(name))
                .withMessageContaining(message);
    }
}
