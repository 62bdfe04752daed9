package org.krylane.flow.darcy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.flow.Axis;
import org.krylane.flow.Field;
import org.krylane.flow.Side;
import org.krylane.testing.Fixtures;
import org.krylane.testing.Needs;

class DarcyTest {
    private static double[] field(int cells, IntToDoubleFunction value) {
        return IntStream.range(0, cells).mapToDouble(value).toArray();
    }

    private static Reservoir rough(int nx, int ny, int nz, double decades, double unit) {
        Random random = new Random(1);
        IntFunction<double[]> values =
                cells -> field(cells, cell -> unit * Math.pow(10, decades * random.nextDouble()));
        return Reservoir.of(nx, ny, nz, values.apply(nx * ny * nz))
                .withPermeability(Axis.Z, values.apply(nx * ny * nz))
                .withCellSizes(Axis.X, field(nx, i -> 1 + i % 3));
    }

    private static double permeability(Darcy darcy, Axis axis) {
        DarcyFlow flow = darcy.solveAlong(axis);
        assertThat(flow.result().converged()).as(flow.result().toString()).isTrue();
        return flow.effectivePermeability();
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1e-15, 1e100})
    void layersGiveTheHarmonicMeanAcrossAndTheArithmeticMeanAlong(double unit) {
        double[] k = {1, 1e4, 1e-3, 7, 300, 0.02};
        double[] thickness = {1, 0.5, 2, 3, 0.1, 1.4};
        Reservoir layers = Reservoir.of(9, 7, 6, field(378, cell -> unit * k[cell / 63]))
                .withCellSizes(Axis.Z, thickness)
                .withCellSizes(Axis.X, 20);
        double along =
                IntStream.range(0, 6).mapToDouble(z -> k[z] * thickness[z]).sum() / 8;
        double across =
                8 / IntStream.range(0, 6).mapToDouble(z -> thickness[z] / k[z]).sum();
        assertThat(permeability(Darcy.in(layers), Axis.X)).isCloseTo(unit * along, withinPercentage(1e-6));
        assertThat(permeability(Darcy.in(layers), Axis.Y)).isCloseTo(unit * along, withinPercentage(1e-6));
        assertThat(permeability(Darcy.in(layers), Axis.Z)).isCloseTo(unit * across, withinPercentage(1e-6));
    }

    @Test
    void massBalancesInEveryCellWithSourcesInflowsAndInactiveCells() {
        boolean[] active = new boolean[12 * 10 * 8];
        IntStream.range(0, active.length).forEach(cell -> active[cell] = cell % 17 != 5);
        double[] sources = field(active.length, cell -> active[cell] ? Math.sin(cell) : 0);
        DarcyFlow flow = Darcy.in(rough(12, 10, 8, 4, 1).withActive(active))
                .sources(sources)
                .inflow(Side.Y_HIGH, Field.constant(2))
                .pressure(Side.X_LOW, (x, y, z) -> y)
                .tolerance(1e-12)
                .solve();
        double[][] flux = Arrays.stream(Axis.values()).map(flow::fluxes).toArray(double[][]::new);
        for (int cell = 0; cell < active.length; cell++) {
            int x = cell + cell / 12;
            int y = cell + cell / 120 * 12;
            assertThat(flux[0][x + 1] - flux[0][x] + flux[1][y + 12] - flux[1][y] + flux[2][cell + 120] - flux[2][cell])
                    .isCloseTo(sources[cell], within(1e-6));
        }
        assertThat(flux[1][10 * 12 + 1]).as("2 for each unit of area, inwards").isEqualTo(-4);
        assertThat(flow.pressures()[5]).isNaN();
    }

    /** p = sin(x) exp(y) with k = 1 + x, so q = -cos(x) exp(y). */
    private static double error(int n) {
        double h = 1.0 / n;
        IntToDoubleFunction x = cell -> (cell % n + 0.5) * h;
        IntToDoubleFunction y = cell -> (cell / n + 0.5) * h;
        Field exact = (px, py, pz) -> Math.sin(px) * Math.exp(py);
        Reservoir square = Reservoir.of(n, n, 1, field(n * n, cell -> 1 + x.applyAsDouble(cell)))
                .withCellSizes(Axis.X, h)
                .withCellSizes(Axis.Y, h);
        double[] p = Darcy.in(square)
                .tolerance(1e-11)
                .sources(field(
                        n * n, cell -> -h * h * Math.cos(x.applyAsDouble(cell)) * Math.exp(y.applyAsDouble(cell))))
                .pressure(Side.X_LOW, exact)
                .pressure(Side.X_HIGH, exact)
                .pressure(Side.Y_HIGH, exact)
                .inflow(Side.Y_LOW, (px, py, pz) -> -(1 + px) * Math.sin(px))
                .solve()
                .pressures();
        return IntStream.range(0, n * n)
                .mapToDouble(cell -> Math.abs(p[cell] - exact.at(x.applyAsDouble(cell), y.applyAsDouble(cell), 0)))
                .max()
                .orElseThrow();
    }

    @Test
    void aManufacturedSolutionConvergesAtSecondOrder() {
        assertThat(error(32) / error(64)).isCloseTo(4, within(0.3));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "precond=ic0",
                "method=schur",
                "method=reg-uzawa theta=0.3",
                "method=ldu",
                "method=bif",
                "method=block-triangular",
                "method=block-diagonal solver=minres"
            })
    void thePapersMethodsAgreeWithTheDefaultInAnyUnit(String options) {
        double expected = permeability(Darcy.in(rough(8, 7, 6, 1, 1)), Axis.Z);
        assertThat(permeability(Darcy.in(rough(8, 7, 6, 1, 1e-15)).configure(Fixtures.options(options)), Axis.Z))
                .isCloseTo(1e-15 * expected, withinPercentage(1e-6));
    }

    @Test
    void aSealedLayerGivesZeroAndThreadsChangeNoBit() {
        Reservoir sealed = Reservoir.of(5, 5, 5, field(125, cell -> cell / 25 == 2 ? 0 : 1));
        assertThat(permeability(Darcy.in(sealed), Axis.Z)).isZero();
        assertThat(permeability(Darcy.in(sealed), Axis.X)).isCloseTo(0.8, within(1e-9));
        Reservoir large = rough(50, 40, 30, 3, 1);
        assertThat(Darcy.in(large).threads(3).solveAlong(Axis.Y).pressures())
                .isEqualTo(Darcy.in(large).threads(1).solveAlong(Axis.Y).pressures());
    }

    @Test
    void aClosedDomainNeedsItsFluxesToBalance() {
        Darcy closed = Darcy.in(Reservoir.of(4, 2, 1, field(8, cell -> 1))).inflow(Side.X_LOW, Field.constant(1));
        assertThatIllegalArgumentException()
                .isThrownBy(closed.inflow(Side.X_HIGH, Field.constant(-0.5))::solve)
                .withMessageContaining("2.0 flows in and 1.0 out");
        assertThat(closed.inflow(Side.X_HIGH, Field.constant(-1)).solve().pressures())
                .containsExactly(new double[] {1.5, 0.5, -0.5, -1.5, 1.5, 0.5, -0.5, -1.5}, within(1e-8));
    }

    @Test
    void badValuesAreRefusedByCell() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Reservoir.of(2, 2, 1, new double[] {1, 1, -1, 1}))
                .withMessageContaining("-1.0 in cell (0, 1, 0)");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Reservoir.of(1, 1, 1, new double[] {Double.NaN}))
                .withMessageContaining("NaN");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Reservoir.of(2, 2, 1, new double[3]))
                .withMessageContaining("3 values, but the 2x2x1 grid has 4");
    }

    @ParameterizedTest
    @CsvSource({"X, 123.4782", "Y, 162.8975", "Z, 2.918363"})
    void spe10Model1HasTheIndependentProgramsValues(Axis axis, double expected) throws IOException {
        Reservoir model = ReservoirFiles.reader()
                .withSize(100, 1, 20)
                .withCellSize(25, 25, 2.5)
                .read(Needs.data("spe10/PERM_SPE10MODEL1.INC.gz"));
        assertThat(permeability(Darcy.in(model), axis)).isCloseTo(expected, withinPercentage(1e-4));
    }
}
