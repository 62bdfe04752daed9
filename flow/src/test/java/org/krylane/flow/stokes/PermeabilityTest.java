package org.krylane.flow.stokes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.flow.Axis;
import org.krylane.flow.image.ImageFiles;
import org.krylane.flow.image.ImageModels;
import org.krylane.flow.image.VoxelImage;
import org.krylane.testing.Fixtures;
import org.krylane.testing.Needs;

class PermeabilityTest {
    private static final VoxelImage CORE =
            ImageModels.image("core:21,porosity=0.6").crop(Axis.Y, 0, 18).crop(Axis.Z, 3, 20);

    private static double along(Permeability problem, Axis axis) {
        Permeability.Measurement found = problem.along(axis);
        assertThat(found.flow().result().converged())
                .as(found.flow().result().toString())
                .isTrue();
        return found.permeability();
    }

    private static double along(VoxelImage image, Axis axis) {
        return along(Permeability.of(image), axis);
    }

    @Test
    void aDuctHasTheIndependentProgramsValuesAndConvergesAtSecondOrder() {
        double[] k = Stream.of("duct:8", "duct:16x16x3", "duct:32x32x5")
                .mapToDouble(name -> along(ImageModels.image(name), Axis.Z))
                .toArray();
        assertThat(k).containsExactly(new double[] {2.381434, 9.131560, 36.12312}, within(2e-5));
        assertThat((k[1] / 256 - 0.03514425) / (k[2] / 1024 - 0.03514425)).isCloseTo(4, within(0.1));
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "2, 5", "7, 4"})
    void aSlitIsExactForAnyPeriod(int nx, int nz) {
        Permeability slit =
                Permeability.of(VoxelImage.of(nx, 20, nz, (x, y, z) -> y < 12)).periodic(true);
        assertThat(along(slit, Axis.X)).isCloseTo(7.3, within(1e-7));
        assertThat(along(slit, Axis.Y)).isZero();
    }

    @ParameterizedTest
    @CsvSource({"0.125, 4.292", "0.216, 7.442"})
    void spheresAreWithinTwoPerCentOfZickAndHomsy(double fraction, double drag) {
        double radius = 48 * Math.cbrt(3 * fraction / (4 * Math.PI));
        assertThat(along(
                        Permeability.of(ImageModels.image("spheres:48,fraction=" + fraction))
                                .periodic(true),
                        Axis.Y))
                .isCloseTo(48 * 48 * 48 / (6 * Math.PI * radius * drag), withinPercentage(2));
    }

    @Test
    void permutingTheAxesOrScalingTheVoxelChangesNothing() {
        VoxelImage turned = VoxelImage.of(18, 17, 21, (x, y, z) -> CORE.isPore(z, x, y));
        assertThat(along(turned, Axis.Z)).isCloseTo(along(CORE, Axis.X), withinPercentage(1e-5));
        assertThat(along(Permeability.of(turned).voxelSize(5e-6), Axis.X))
                .isCloseTo(25e-12 * along(CORE, Axis.Y), withinPercentage(1e-5));
    }

    @Test
    void pressureEndsEqualTheSealedImageJoinedToItsMirror() {
        VoxelImage joined =
                VoxelImage.of(42, 19, 18, (x, y, z) -> y < 18 && z < 17 && CORE.isPore(Math.min(x, 41 - x), y, z));
        assertThat(along(Permeability.of(joined).periodic(true), Axis.X) * 19 * 18 / (18 * 17))
                .isCloseTo(along(CORE, Axis.X), withinPercentage(1e-5));
    }

    @Test
    void theTensorIsSymmetric() {
        Permeability periodic = Permeability.of(CORE).periodic(true).tolerance(1e-9);
        assertThat(periodic.along(Axis.X).permeability(Axis.Z))
                .isNotZero()
                .isCloseTo(periodic.along(Axis.Z).permeability(Axis.X), withinPercentage(1e-3));
    }

    @Test
    void isolatedPoresAreLeftOutAndNoPathGivesZero() {
        VoxelImage tube = VoxelImage.of(10, 8, 9, (x, y, z) -> (y < 4 && z < 4) || (x > 5 && y == 6 && z == 6));
        Permeability.Measurement found = Permeability.of(tube).along(Axis.X);
        assertThat(found.connectedPorosity()).isEqualTo(16.0 / 72);
        assertThat(found.permeability())
                .isCloseTo(along(ImageModels.image("duct:4"), Axis.X) * 16 / 72, withinPercentage(1e-5));
        assertThat(along(tube, Axis.Y)).isZero();
        assertThat(along(VoxelImage.of(3, 3, 3, (x, y, z) -> false), Axis.Z)).isZero();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Permeability.of(ImageModels.image("box:4"))
                        .periodic(true)
                        .along(Axis.X))
                .withMessageContaining("infinite");
    }

    @Test
    void aClusterThatTouchesBothEndsButDoesNotWrapCarriesNothing() {
        VoxelImage stair = VoxelImage.of(6, 8, 1, (x, y, z) -> y == x || y == x + 1);
        assertThat(along(stair, Axis.X)).isPositive();
        assertThat(Permeability.of(stair).periodic(true).along(Axis.X).connectedPorosity())
                .isZero();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "precond=amg",
                "precond=ic0",
                "method=ldu",
                "method=ldu outer=cg compensation=1",
                "method=ldu outer=fcg schur-matrix=none",
                "method=ldu outer=chebyshev schur-matrix=none",
                "method=bif",
                "method=cg",
                "method=dcg",
                "method=sym-uzawa"
            })
    void thePapersMethodsAgreeWithTheDefault(String options) {
        VoxelImage small = CORE.crop(Axis.X, 0, 10).crop(Axis.Y, 0, 10);
        assertThat(along(Permeability.of(small).configure(Fixtures.options(options)), Axis.Z))
                .isCloseTo(along(small, Axis.Z), withinPercentage(1e-3));
    }

    @Test
    void threadsChangeNoBit() {
        Permeability problem = Permeability.of(ImageModels.image("core:41")).periodic(true);
        assertThat(along(problem.threads(3), Axis.Y)).isEqualTo(along(problem.threads(1), Axis.Y));
    }

    @Test
    void theScansHaveTheIndependentProgramsValues() throws IOException {
        VoxelImage berea =
                ImageFiles.reader().read(Needs.data("rocks/berea_128.mhd")).image();
        check(Permeability.of(berea), 0.08469480, 0.06577968, 0.06115694);
        check(Permeability.of(corner(berea, 64)), 0.02448109, 0.03022509, 0.03079538);
        check(
                Permeability.of(corner(
                        ImageFiles.reader()
                                .withSize(300, 300, 300)
                                .read(Needs.data("rocks/fontainebleau_300.raw.gz"))
                                .image(),
                        150)),
                0.004218892,
                0.01130668,
                0.002520836);
        check(
                Permeability.of(ImageFiles.reader()
                                .withThreshold(90)
                                .read(Needs.data("rocks/fiberform_100.tif"))
                                .image())
                        .periodic(true),
                19.47618,
                78.91405,
                66.58499);
    }

    private static VoxelImage corner(VoxelImage image, int length) {
        return image.crop(Axis.Z, 0, length).crop(Axis.Y, 0, length).crop(Axis.X, 0, length);
    }

    private static void check(Permeability problem, double... expected) {
        for (Axis axis : Axis.values()) {
            assertThat(along(problem.maxIterations(60), axis))
                    .isCloseTo(expected[axis.index()], withinPercentage(1e-4));
        }
    }
}
