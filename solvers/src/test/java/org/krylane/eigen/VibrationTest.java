package org.krylane.eigen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.krylane.eigen.KnownSpectrum.solve;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.EigenResult;
import org.krylane.EigenSolver;
import org.krylane.EigenSolver.Algorithm;
import org.krylane.SparseMatrix;
import org.krylane.io.MatrixFiles;
import org.krylane.mesh.Mesh;
import org.krylane.testing.Fixtures;
import org.krylane.testing.Needs;

/** Beams, bodies and a building, with masses, supports and constraints as finite-element programs write them. */
class VibrationTest {
    /** The roots of cos b cosh b = -1, whose fourth powers are a cantilever's eigenvalues. */
    private static final double[] CANTILEVER = {1.8751040687, 4.6940911330, 7.8547574382, 10.9955407349};

    /** The same for a free beam, with +1. */
    private static final double[] FREE = {4.7300407449, 7.8532046241, 10.9956078380};

    /**
     * An Euler-Bernoulli beam of Hermite elements, with a deflection and a slope at each node, and some rows to spare.
     */
    private static SparseMatrix.Builder beam(int elements, double length, boolean mass, int spare) {
        double h = length / elements;
        double[][] element = mass
                ? new double[][] {{156, 22, 54, -13}, {22, 4, 13, -3}, {54, 13, 156, -22}, {-13, -3, -22, 4}}
                : new double[][] {{12, 6, -12, 6}, {6, 4, -6, 2}, {-12, -6, 12, -6}, {6, 2, -6, 4}};
        SparseMatrix.Builder a = SparseMatrix.builder(2 * elements + 2 + spare, 2 * elements + 2 + spare);
        for (int entry = 0; entry < 16 * elements; entry++) {
            int i = entry / 4 % 4;
            int j = entry % 4;
            double value = element[i][j] * Math.pow(h, i % 2 + j % 2) * (mass ? h / 420 : 1 / (h * h * h));
            a.add(entry / 16 * 2 + i, entry / 16 * 2 + j, value);
        }
        return a;
    }

    private static void checkBeam(
            SparseMatrix k, SparseMatrix m, int zeros, double[] roots, double length, double percent) {
        EigenResult result = solve(EigenSolver.builder(k).mass(m), solver -> solver.lowest(zeros + roots.length));
        assertThat(result.converged() && result.proved()).as(result.toString()).isTrue();
        double first = Math.pow(roots[0] / length, 4);
        for (int j = 0; j < result.count(); j++) {
            double expected = j < zeros ? 0 : Math.pow(roots[j - zeros] / length, 4);
            assertThat(result.values()[j]).isCloseTo(expected, within(percent / 100 * Math.max(first, expected)));
        }
        new KnownSpectrum(k, m, result.values(), 0).checkPairs(result);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 1, 3e4})
    void aBeamVibratesAsTheoryHasItHoweverItIsHeld(double length) {
        int n = 202;
        SparseMatrix k = beam(100, length, false, 0).build();
        SparseMatrix m = beam(100, length, true, 0).build();
        checkBeam(k, m, 2, FREE, length, 1e-4);
        SparseMatrix penalised = beam(100, length, false, 0)
                .add(0, 0, 1e20 * k.get(0, 0))
                .add(1, 1, 1e20 * k.get(1, 1))
                .build();
        checkBeam(penalised, m, 0, CANTILEVER, length, 1e-4);
        SparseMatrix.Builder constrained = beam(100, length, false, 2)
                .add(0, n, 1)
                .add(n, 0, 1)
                .add(1, n + 1, 1)
                .add(n + 1, 1, 1);
        checkBeam(constrained.build(), beam(100, length, true, 2).build(), 0, CANTILEVER, length, 1e-4);
        double[] lumped = new double[n];
        Arrays.setAll(lumped, row -> row % 2 == 1 ? 0 : (row == 0 || row == n - 2 ? 0.5 : 1) * length / 100);
        checkBeam(penalised, Fixtures.diagonal(lumped), 0, CANTILEVER, length, 0.2);
        Arrays.setAll(lumped, row -> row % 2 == 1 ? (row % 4 - 2) * 1e-30 * Math.pow(length, 3) : lumped[row]);
        checkBeam(penalised, Fixtures.diagonal(lumped), 0, CANTILEVER, length, 0.2);
    }

    /** Its condition number is 1e14. */
    @Test
    void aBeamOfManyElementsKeepsTheDigitsThatItsEntriesHave() {
        SparseMatrix k = beam(1500, 1, false, 0).add(0, 0, 1e30).add(1, 1, 1e30).build();
        checkBeam(k, beam(1500, 1, true, 0).build(), 0, CANTILEVER, 1, 0.5);
    }

    @Test
    void redundantConstraintsAndUnusedUnknownsAreLeftOut() {
        SparseMatrix.Builder k = beam(50, 1, false, 4);
        double[][] rows = {{1, 0}, {0, 1}, {0.3, 0.7}};
        for (int entry = 0; entry < 6; entry++) {
            k.add(102 + entry / 2, entry % 2, rows[entry / 2][entry % 2])
                    .add(entry % 2, 102 + entry / 2, rows[entry / 2][entry % 2]);
        }
        SparseMatrix m = beam(50, 1, true, 4).build();
        checkBeam(k.build(), m, 0, CANTILEVER, 1, 1e-3);
        assertThat(solve(EigenSolver.builder(k.build()).mass(m), solver -> solver.lowest(1))
                        .notes())
                .anyMatch(note -> note.contains("2 null vectors in common"));
    }

    private static SparseMatrix consistentMass(Mesh mesh) {
        return mesh.assemble(3, (v, i, u, j) -> i == j ? u.value() * v.value() : 0);
    }

    private static SparseMatrix withSixDigits(SparseMatrix a) {
        SparseMatrix.Builder rounded = SparseMatrix.builder(a.rows(), a.rows());
        Fixtures.forEach(
                a,
                (row, column, value) -> rounded.add(
                        row,
                        column,
                        Double.parseDouble(String.format(
                                Locale.ROOT, "%.5e", a.get(Math.min(row, column), Math.max(row, column))))));
        return rounded.build();
    }

    @ParameterizedTest
    @EnumSource(Algorithm.class)
    void aFreeBodyHasSixZerosAndThenWhatADenseSolveFinds(Algorithm algorithm) {
        Mesh mesh = new Mesh(1, 4, 3, 2);
        SparseMatrix m = consistentMass(mesh);
        for (SparseMatrix k : List.of(mesh.freeBody(), withSixDigits(mesh.freeBody()))) {
            KnownSpectrum known =
                    new KnownSpectrum(k, m, KnownSpectrum.denseValues(Fixtures.toDense(k), Fixtures.toDense(m)), 1e-11);
            assertThat(Math.abs(known.values()[5])).isLessThan(1e-3 * known.values()[6]);
            for (int count : new int[] {1, 6, 7, 15}) {
                EigenSolver.Builder builder =
                        known.builder().algorithm(algorithm).coordinates(mesh.coordinates());
                known.check(solve(builder, solver -> solver.lowest(count)), known.lowest(count));
            }
        }
    }

    @Test
    void onLargerBodiesLobpcgWithMultigridFindsWhatLanczosProves() {
        Mesh mesh = new Mesh(1, 18, 12, 10);
        for (SparseMatrix k : List.of(mesh.freeBody(), mesh.cantilever())) {
            EigenSolver.Builder builder =
                    EigenSolver.builder(k).mass(consistentMass(mesh)).coordinates(mesh.coordinates());
            EigenResult proved = solve(builder.algorithm(Algorithm.LANCZOS), solver -> solver.lowest(12));
            KnownSpectrum known = new KnownSpectrum(k, consistentMass(mesh), proved.values(), 1e-11);
            known.check(proved, proved.values());
            EigenResult iterated = known.check(
                    solve(builder.algorithm(Algorithm.LOBPCG), solver -> solver.lowest(12)), proved.values());
            assertThat(iterated.preconditioner()).isEqualTo("amg");
            assertThat(iterated.iterations()).isLessThan(100);
        }
    }

    /** The values are those of SciPy's eigsh, with shift-and-invert. */
    @Test
    void aSkyscrapersModesAreFound() throws IOException {
        SparseMatrix k = MatrixFiles.readMatrix(Needs.data("collection/bcsstk25.mat"));
        SparseMatrix m = MatrixFiles.readMatrix(Needs.data("other/bcsstm25.mat"));
        KnownSpectrum known = new KnownSpectrum(
                k,
                m,
                new double[] {
                    9.6140038206e-04,
                    9.7947523721e-04,
                    9.7961136596e-04,
                    9.8380957280e-04,
                    9.8580082469e-04,
                    9.8580163549e-04,
                    9.8580209068e-04,
                    9.8580243076e-04,
                    9.8580267340e-04,
                    9.8580283953e-04,
                    9.8580292974e-04,
                    9.8580297673e-04
                },
                0);
        try (EigenSolver solver = known.builder().build()) {
            known.check(solver.lowest(10), known.lowest(10));
            known.check(solver.nearest(4, known.values()[5]), known.nearest(4, known.values()[5]));
            known.check(solver.between(0, (known.values()[10] + known.values()[11]) / 2), known.lowest(11));
        }
    }

    /** Ties of a penalty's stiffness join 60 pairs of a grid's nodes. The dense reference merges each pair instead. */
    @ParameterizedTest
    @ValueSource(doubles = {1e9, 1e11, 1e12})
    void stiffTiesCostDigitsButNoEigenvalue(double stiffness) {
        SparseMatrix grid = KnownSpectrum.grid(false, 14, 13).k();
        SparseMatrix.Builder k = SparseMatrix.builder(182, 182);
        double[][] merged = new double[122][122];
        double[][] mass = new double[122][122];
        IntUnaryOperator group = node -> node < 180 ? 2 * (node / 3) + node % 3 / 2 : node - 60;
        Fixtures.forEach(grid, (row, column, value) -> {
            k.add(row, column, value);
            merged[group.applyAsInt(row)][group.applyAsInt(column)] += value;
            mass[group.applyAsInt(row)][group.applyAsInt(row)] += row == column ? 1 : 0;
        });
        for (int node = 0; node < 180; node += 3) {
            k.add(node, node, stiffness)
                    .add(node + 1, node + 1, stiffness)
                    .add(node, node + 1, -stiffness)
                    .add(node + 1, node, -stiffness);
        }
        KnownSpectrum known =
                new KnownSpectrum(k.build(), null, KnownSpectrum.denseValues(merged, mass), 1e-8 + 1e-15 * stiffness);
        try (EigenSolver solver = known.builder().build()) {
            assertThat(known.check(solver.lowest(8), known.lowest(8)).notes())
                    .noneMatch(note -> note.contains("in common"));
            known.check(solver.nearest(8, 4.38), known.nearest(8, 4.38));
        }
    }

    @ParameterizedTest
    @EnumSource(Algorithm.class)
    void aLooseStiffPartHasItsZero(Algorithm algorithm) {
        KnownSpectrum grid = KnownSpectrum.grid(false, 24, 25, 26);
        SparseMatrix spring = Fixtures.dense(new double[] {1e6, -1e6}, new double[] {-1e6, 1e6});
        double[] expected = {0, grid.values()[0], grid.values()[1]};
        KnownSpectrum known = new KnownSpectrum(Fixtures.disconnected(grid.k(), spring), null, expected, 1e-9);
        known.check(solve(known.builder().algorithm(algorithm), solver -> solver.lowest(3)), expected);
    }
}
