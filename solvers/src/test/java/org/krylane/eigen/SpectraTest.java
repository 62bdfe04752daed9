package org.krylane.eigen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.krylane.eigen.KnownSpectrum.solve;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.EigenResult;
import org.krylane.EigenSolver;
import org.krylane.EigenSolver.Algorithm;
import org.krylane.Factorisation;
import org.krylane.Preconditioner;
import org.krylane.SparseMatrix;
import org.krylane.testing.Fixtures;

/** Eigenvalues that theory gives: of grids and graphs. */
class SpectraTest {
    private static final KnownSpectrum PLANE = KnownSpectrum.grid(false, 90, 90);
    private static final KnownSpectrum CUBE = KnownSpectrum.grid(true, 14, 14, 14);

    @Test
    void eachPartOfAGridsSpectrumIsFoundAndProved() {
        for (KnownSpectrum grid : List.of(PLANE, CUBE, KnownSpectrum.grid(false, 20_000))) {
            try (EigenSolver solver =
                    grid.builder().algorithm(Algorithm.LANCZOS).build()) {
                assertThat(grid.check(solver.lowest(12), grid.lowest(12)).factorisations())
                        .isBetween(2, 5);
                grid.check(solver.largest(12), grid.largest(12));
                grid.check(solver.nearest(9, 1.2345), grid.nearest(9, 1.2345));
                grid.check(solver.between(0.5, 0.51), grid.between(0.5, 0.51));
                grid.check(solver.nearest(3, 1e30), grid.largest(3));
                grid.check(solver.between(-1e300, grid.values()[7]), grid.between(-1, grid.values()[7]));
                grid.check(solver.between(13, Double.POSITIVE_INFINITY), new double[0]);
            }
        }
    }

    @Test
    void aWideIntervalIsCutIntoSlices() {
        double[] expected = PLANE.between(0, 0.6);
        EigenResult result = PLANE.check(solve(PLANE.builder(), solver -> solver.between(0, 0.6)), expected);
        assertThat(expected).hasSizeGreaterThan(350);
        assertThat(result.factorisations()).isBetween(expected.length / 60, expected.length / 20);
    }

    @Test
    void allEigenvaluesOfASmallGridAreFound() {
        KnownSpectrum grid = KnownSpectrum.grid(true, 9, 8, 5);
        grid.check(solve(grid.builder(), solver -> solver.lowest(360)), grid.values());
        grid.check(solve(grid.builder(), solver -> solver.nearest(200, 5.4321)), grid.nearest(200, 5.4321));
    }

    /** The grid of 90 x 90 has the eigenvalue 4 ninety times. */
    @Test
    void aShiftMayBeARepeatedEigenvalue() {
        double[] fours = PLANE.between(4, 4);
        assertThat(fours).hasSize(90);
        try (EigenSolver solver = PLANE.builder().build()) {
            PLANE.check(solver.nearest(5, 4), Arrays.copyOf(fours, 5));
            PLANE.check(solver.between(4, 4), fours);
            PLANE.check(solver.nearest(98, 4), PLANE.nearest(98, 4));
        }
    }

    @ParameterizedTest
    @EnumSource(Algorithm.class)
    void theCountMayEndAmongAnyNumberOfEqualValues(Algorithm algorithm) {
        double[] entries = new double[50_000];
        Arrays.setAll(entries, row -> row == 777 ? 1 : 3);
        KnownSpectrum known =
                new KnownSpectrum(Fixtures.diagonal(entries), null, new double[] {1, 3, 3, 3, 3, 3, 3}, 1e-14);
        EigenResult result =
                known.check(solve(known.builder().algorithm(algorithm), solver -> solver.lowest(7)), known.values());
        assertThat(result.factorisations()).isLessThan(6);
    }

    @Test
    void aGraphHasAZeroForEachOfItsParts() {
        KnownSpectrum part = KnownSpectrum.grid(true, 11, 7);
        SparseMatrix[] parts = new SparseMatrix[37];
        Arrays.setAll(parts, k -> k < 30 ? part.k() : SparseMatrix.builder(1, 1).build());
        double[] expected = new double[40];
        Arrays.fill(expected, 37, 40, part.values()[1]);
        KnownSpectrum graph =
                new KnownSpectrum(Fixtures.shuffled(Fixtures.disconnected(parts), false), null, expected, 1e-13);
        for (Algorithm algorithm : Algorithm.values()) {
            graph.check(solve(graph.builder().algorithm(algorithm), solver -> solver.lowest(40)), expected);
        }
        graph.check(solve(graph.builder(), solver -> solver.between(0, 0)), new double[37]);
        assertThat(solve(graph.builder(), solver -> solver.between(1e-9, 0.1)).count())
                .isEqualTo(30);
    }

    /** The adjacency matrix of a hypercube of d dimensions has d - 2 j as often as j can be chosen from d. */
    @Test
    void anAdjacencyMatrixHasNoDiagonalAndBothSigns() {
        SparseMatrix.Builder cube = SparseMatrix.builder(1024, 1024);
        for (int entry = 0; entry < 10 * 1024; entry++) {
            cube.add(entry / 10, (entry / 10) ^ (1 << entry % 10), 1);
        }
        double[] values = IntStream.range(0, 1024)
                .mapToDouble(node -> 10 - 2 * Integer.bitCount(node))
                .sorted()
                .toArray();
        KnownSpectrum known = new KnownSpectrum(cube.build(), null, values, 1e-12);
        for (Algorithm algorithm : List.of(Algorithm.LANCZOS, Algorithm.LOBPCG)) {
            known.check(solve(known.builder().algorithm(algorithm), solver -> solver.lowest(15)), known.lowest(15));
            known.check(solve(known.builder().algorithm(algorithm), solver -> solver.largest(11)), known.largest(11));
        }
        known.check(solve(known.builder(), solver -> solver.between(6, 8)), known.between(6, 8));
    }

    @Test
    void aStarHasOneVeryLongRow() {
        int leaves = 100_000;
        SparseMatrix.Builder star = SparseMatrix.builder(leaves + 1, leaves + 1).add(0, 0, leaves);
        for (int leaf = 1; leaf <= leaves; leaf++) {
            star.add(leaf, leaf, 1).add(0, leaf, -1).add(leaf, 0, -1);
        }
        KnownSpectrum known = new KnownSpectrum(star.build(), null, new double[] {0, 1, 1, leaves + 1}, 1e-9);
        known.check(solve(known.builder(), solver -> solver.lowest(3)), known.lowest(3));
        known.check(solve(known.builder(), solver -> solver.largest(2)), known.largest(2));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e3, 1e6, -1e3})
    void aClusterFarFromZeroIsResolved(double shift) {
        double[] values =
                Arrays.stream(PLANE.values()).map(value -> value + shift).toArray();
        KnownSpectrum known = new KnownSpectrum(Fixtures.scaled(PLANE.k(), 1, shift), null, values, 1e-9);
        EigenResult result = solve(known.builder().tolerance(1e-12), solver -> solver.lowest(8));
        assertThat(known.check(result, known.lowest(8), 1e-12).iterations()).isLessThan(100);
    }

    @Test
    void eigenvaluesOverThirtyDecadesKeepTheirDigits() {
        double[] values = IntStream.range(0, 61)
                .mapToDouble(row -> Math.pow(10, row / 2.0 - 20))
                .toArray();
        KnownSpectrum known = new KnownSpectrum(Fixtures.diagonal(values), null, values, 0);
        known.check(solve(known.builder(), solver -> solver.lowest(5)), known.lowest(5));
        known.check(solve(known.builder(), solver -> solver.largest(5)), known.largest(5));
        known.check(solve(known.builder(), solver -> solver.between(2e-19, 2e-14)), known.between(2e-19, 2e-14));
        known.check(solve(known.builder(), solver -> solver.lowest(61)), values);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "amg", "ic0", "jacobi", "none", "cholesky"})
    void lobpcgTakesAnyPreconditioner(String name) {
        KnownSpectrum grid = KnownSpectrum.grid(false, 31, 29, 11);
        EigenSolver.Builder builder =
                grid.builder().algorithm(Algorithm.LOBPCG).preconditioner(Preconditioner.named(name));
        EigenResult result = grid.check(solve(builder, solver -> solver.lowest(6)), grid.lowest(6));
        assertThat(result.preconditioner()).isEqualTo(name.equals("auto") ? "amg" : name);
        assertThat(result.proved()).isEqualTo(name.equals("cholesky"));
        assertThat(result.iterations()).isLessThan(name.equals("none") || name.equals("jacobi") ? 400 : 100);
    }

    @Test
    void operatorsMayBeMatrixFree() {
        SparseMatrix k = CUBE.k();
        double[] doubled =
                Arrays.stream(CUBE.values()).map(value -> 2e-90 * value).toArray();
        double[] mass = new double[k.rows()];
        Arrays.fill(mass, 0.5e90);
        KnownSpectrum known = new KnownSpectrum(k, Fixtures.diagonal(mass), doubled, 1e-103);
        EigenSolver.Builder builder = EigenSolver.builder(k::apply, k.rows()).mass(known.m()::apply);
        known.check(solve(builder, solver -> solver.largest(4)), known.largest(4));
        int plain = known.check(solve(builder, solver -> solver.lowest(7)), known.lowest(7))
                .iterations();
        try (Factorisation inverse = Factorisation.of(Fixtures.scaled(k, 1, 0.01))) {
            builder.preconditioner(Preconditioner.of(inverse));
            assertThat(known.check(solve(builder, solver -> solver.lowest(7)), known.lowest(7))
                            .iterations())
                    .isLessThan(plain / 3);
        }
    }

    /** With K = I, the eigenvalues are the reciprocals of those of a path's Laplacian, and one is infinite. */
    @Test
    void aMassThatIsSingularOffTheAxesKeepsItsLargeEigenvalues() {
        KnownSpectrum path = KnownSpectrum.grid(true, 500);
        double[] expected = {1 / path.values()[2], 1 / path.values()[1]};
        KnownSpectrum known = new KnownSpectrum(Fixtures.scaled(path.k(), 0, 1), path.k(), expected, 0);
        EigenResult result = known.check(solve(known.builder(), solver -> solver.largest(2)), expected);
        assertThat(result.notes()).anyMatch(note -> note.contains("count as infinite"));
    }

    /** Each outlier hangs on by a weight so small that its eigenvalue is lost in the rounding of the grid's zero. */
    @Test
    void outliersOfAGraphCountAsZeros() {
        KnownSpectrum grid = KnownSpectrum.grid(true, 15, 14);
        SparseMatrix.Builder k = SparseMatrix.builder(230, 230);
        Fixtures.forEach(grid.k(), k::add);
        for (int outlier = 210; outlier < 230; outlier++) {
            double weight = Math.pow(10, 195 - outlier);
            int node = 9 * (outlier - 210);
            k.add(outlier, outlier, weight)
                    .add(node, node, weight)
                    .add(outlier, node, -weight)
                    .add(node, outlier, -weight);
        }
        KnownSpectrum known = new KnownSpectrum(k.build(), null, new double[8], 1e-12);
        known.check(solve(known.builder(), solver -> solver.lowest(8)), known.values());
    }

    /**
     * As in discriminant analysis, K has rank 5 and only a small ridge makes M definite. So 75 eigenvalues are zero.
     */
    @Test
    void zerosAreFoundUnderAnIllConditionedMass() {
        SparseMatrix.Builder k = SparseMatrix.builder(80, 80);
        SparseMatrix.Builder m = SparseMatrix.builder(80, 80);
        for (int sample = 0; sample < 45; sample++) {
            double[] x = Fixtures.random(80, sample);
            for (int entry = 0; entry < 80 * 80; entry++) {
                (sample < 5 ? k : m).add(entry / 80, entry % 80, 3 * (x[entry / 80] * x[entry % 80]));
            }
        }
        IntStream.range(0, 80).forEach(row -> m.add(row, row, 1e-4));
        try (EigenSolver solver = EigenSolver.builder(k.build()).mass(m.build()).build()) {
            EigenResult lowest = solver.lowest(8);
            EigenResult largest = solver.largest(8);
            assertThat(lowest.converged() && largest.converged()).isTrue();
            assertThat(lowest.values()).containsExactly(new double[8], within(1e-7));
            assertThat(Arrays.copyOf(largest.values(), 3)).containsExactly(new double[3], within(1e-6));
            assertThat(largest.values()[3]).isGreaterThan(1e4);
        }
    }
}
