package org.krylane.flow.stokes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.krylane.Status;
import org.krylane.flow.Axis;
import org.krylane.flow.Field;
import org.krylane.flow.Side;
import org.krylane.flow.image.ImageModels;

class StokesTest {
    private static StokesFlow solve(Stokes.Builder builder) {
        try (Stokes stokes = builder.build()) {
            StokesFlow flow = stokes.solve();
            assertThat(flow.result().converged()).as(flow.result().toString()).isTrue();
            return flow;
        }
    }

    static Stream<String> sizes() {
        return Stream.of("box:32", "core:32", "core:64");
    }

    @ParameterizedTest
    @MethodSource("sizes")
    void thePapersTimeStepsTakeAtMostSixtyIterations(String image) {
        for (double step : new double[] {1e9, 0.5, 5e-4, 1e-7}) {
            StokesFlow flow = solve(Stokes.builder(ImageModels.image(image))
                    .voxelSize(1e-6)
                    .viscosity(5e-3)
                    .timeStep(step, 1000)
                    .velocity(Side.Z_LOW, 0, 0, 1)
                    .velocity(Side.Z_HIGH, 0, 0, 1)
                    .maxIterations(60));
            assertThat(flow.meanVelocity(Axis.Z))
                    .as("what enters crosses every plane")
                    .isCloseTo(1, within(1e-3));
        }
    }

    @Test
    @Tag("full")
    void soDoTheLargest() {
        thePapersTimeStepsTakeAtMostSixtyIterations("box:128");
        thePapersTimeStepsTakeAtMostSixtyIterations("core:200");
    }

    @Test
    void aMovingWallDrivesCouetteFlowExactly() {
        StokesFlow flow = solve(Stokes.builder(ImageModels.image("box:5x10x1"))
                .periodic(Axis.X)
                .velocity(Side.Y_HIGH, 3, 0, 0)
                .tolerance(1e-10));
        IntStream.range(0, 10)
                .forEach(j -> assertThat(flow.faceVelocity(Axis.X, 5, j, 0)).isCloseTo(0.3 * (j + 0.5), within(1e-8)));
    }

    @Test
    void aGivenProfileLeavesThroughAPressureSideAsPoiseuilleFlow() {
        Field profile = (x, y, z) -> 6 * y * (1 - y);
        Field none = Field.constant(0);
        StokesFlow flow = solve(Stokes.builder(ImageModels.image("box:96x32x1"))
                .voxelSize(1.0 / 32)
                .viscosity(2)
                .velocity(Side.X_LOW, profile, none, none)
                .pressure(Side.X_HIGH, 5)
                .tolerance(1e-9));
        assertThat(flow.faceVelocity(Axis.X, 96, 10, 0)).isCloseTo(profile.at(0, 10.5 / 32, 0), withinPercentage(0.2));
        assertThat(flow.pressure(48, 7, 0)).isCloseTo(5 + 12 * 2 * 47.5 / 32, withinPercentage(0.3));
    }

    @Test
    void timeStepsFollowTheSeriesSolutionOfAStartingChannel() {
        try (Stokes stokes = Stokes.builder(ImageModels.image("box:2x40x1"))
                .voxelSize(1.0 / 40)
                .periodic(Axis.X)
                .force(3, 0, 0)
                .timeStep(5e-4, 2)
                .build()) {
            IntStream.range(0, 199).forEach(step -> stokes.solve());
            double decayed = IntStream.range(0, 50)
                    .mapToDouble(m -> Math.PI * (2 * m + 1))
                    .map(k -> 8 / Math.pow(k, 4) * Math.exp(-k * k * 0.1 / 2))
                    .sum();
            assertThat(stokes.solve().meanVelocity(Axis.X)).isCloseTo(3 * (1.0 / 12 - decayed), withinPercentage(0.5));
        }
    }

    @Test
    void aForceThatPressureBalancesMovesNothing() {
        StokesFlow flow = solve(
                Stokes.builder(ImageModels.image("box:12")).force(0, 0, -1).pressure(Side.Z_HIGH, 0));
        assertThat(flow.meanVelocity(Axis.Z)).isCloseTo(0, within(1e-6));
        assertThat(flow.pressure(3, 4, 0)).isCloseTo(11.5, within(1e-4));
    }

    @Test
    void badProblemsAreRefusedAndShortSolvesSaySo() {
        Stokes.Builder box = Stokes.builder(ImageModels.image("box:8")).velocity(Side.X_LOW, 1, 0, 0);
        assertThatIllegalArgumentException().isThrownBy(box::build).withMessageContaining("64.0 flows in and 0.0 out");
        assertThatIllegalArgumentException().isThrownBy(() -> box.viscosity(0)).withMessageContaining("viscosity");
        try (Stokes stokes = box.pressure(Side.Y_HIGH, 0).maxIterations(2).build()) {
            assertThat(stokes.solve().result().status()).isEqualTo(Status.ITERATION_LIMIT);
        }
        try (Stokes stokes = box.maxIterations(1000).tolerance(1e-19).build()) {
            assertThat(stokes.solve().result().status()).isEqualTo(Status.STAGNATED);
        }
        try (Stokes stokes = box.cancelWhen(() -> true).build()) {
            assertThat(stokes.solve().result().status()).isEqualTo(Status.CANCELLED);
        }
    }
}
