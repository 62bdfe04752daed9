package org.krylane.multigrid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.krylane.SparseMatrix;
import org.krylane.adapter.StoredMatrix;
import org.krylane.catalog.Choices;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.kernels.team.Team;
import org.krylane.models.Models;
import org.krylane.operator.LevelSummary;
import org.krylane.operator.Normalisation;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.testing.Fixtures;

/** New values repeat only the numerical half of a hierarchy's set-up. */
class RenewalTest {
    private static SystemMatrix system(String model) {
        SparseMatrix a = Models.matrix(model.replace("shuffled-", ""));
        return Normalisation.of(
                Team.SERIAL, StoredMatrix.csrOf(model.startsWith("shuffled-") ? Fixtures.shuffled(a, false) : a));
    }

    private static Operator setUp(SystemMatrix a, String options) {
        return Choices.DEFAULTS.with(Fixtures.options("precond=amg " + options)).setUpPreconditioner(a);
    }

    private static double[] apply(Operator m, double[] b) {
        double[] x = new double[b.length];
        m.apply(b, x);
        return x;
    }

    /** Every level is homogeneous in A, so each must have been renewed if 4 A is to give a quarter of the answer. */
    @ParameterizedTest
    @CsvSource({
        "diffusion3d:34, sweeps=0",
        "convection3d:34, sweeps=0",
        "jumps3d:34, sweeps=0",
        "jumps3d:200x200x1, sweeps=0",
        "neumann3d:34, coarsening=pairwise",
        "shuffled-diffusion3d:34, sweeps=0",
        "diffusion3d:34, coarsening=smoothed",
        "shuffled-convection3d:34, sweeps=0"
    })
    void everyLevelTakesNewValuesInPlace(String model, String options) {
        SystemMatrix first = system(model);
        Operator m = setUp(first, options);
        double[] b = first.csr().times(Fixtures.random(first.size(), 1));
        double[] before = apply(m, b);
        double[] values = first.csr().value().clone();
        SystemMatrix changing = first.withValues(values, new double[0]);
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;
        // Vector code allocates until the JIT has compiled it, so the least of several counts is judged.
        for (int step = 0; step < 40 && least > values.length / 2; step++) {
            double factor = step % 2 == 0 ? 4 : 0.5;
            Arrays.setAll(values, k -> factor * first.csr().value()[k]);
            long start = threads.getCurrentThreadAllocatedBytes();
            boolean renewed = changing.refill() && m.renew(changing);
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - start);
            assertThat(renewed).isTrue();
            double[] error = apply(m, b);
            Arrays.setAll(error, i -> factor * error[i] - before[i]);
            assertThat(first.space().norm(error))
                    .isLessThan(1e-9 * first.space().norm(before));
        }
        assertThat(least).as("bytes, beside 12 an entry in the matrix").isLessThanOrEqualTo(values.length / 2);
    }

    @ParameterizedTest
    @CsvSource({"diffusion3d:20", "jumps3d:90x90x1"})
    void geometricLevelsAreRenewedToWhatAFreshSetUpGives(String model) {
        SystemMatrix first = system(model);
        Operator m = setUp(first, "sweeps=2");
        double[] weights = IntStream.range(0, first.size())
                .mapToDouble(row -> 1 + 1e-4 * row / first.size())
                .toArray();
        Csr heavier = CsrAlgebra.sum(Team.SERIAL, 1.5, first.csr(), 1e-3, Csr.ofDiagonal(weights));
        SystemMatrix second = first.withValues(heavier.value(), new double[0]);
        double[] b = Fixtures.random(first.size(), 2);
        assertThat(m.renew(second)).isTrue();
        assertThat(apply(m, b)).isEqualTo(apply(setUp(second, "sweeps=2"), b));
    }

    @Test
    void valuesThatBoxesWouldHideAreRefused() {
        Operator m = setUp(system("diffusion3d:20"), "sweeps=0");
        assertThat(m.renew(system("jumps3d:20"))).isFalse();
    }

    @Test
    void theLevelsOfAGridHalveItsSides() {
        SystemMatrix a = system("poisson3d:32");
        List<LevelSummary> levels = setUp(a, "sweeps=0").levels();
        assertThat(levels).extracting(LevelSummary::rows).startsWith(32L * 32 * 32, 16L * 16 * 16, 8L * 8 * 8);
        assertThat(levels.get(0).entries()).isEqualTo(a.csr().nonzeros());
        assertThat(levels.stream().mapToDouble(LevelSummary::rows).sum() / a.size())
                .isCloseTo(8.0 / 7, withinPercentage(1));
    }
}
