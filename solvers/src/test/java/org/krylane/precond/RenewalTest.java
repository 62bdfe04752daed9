package org.krylane.precond;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.SparseMatrix;
import org.krylane.adapter.StoredMatrix;
import org.krylane.catalog.Catalog;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.team.Team;
import org.krylane.models.Models;
import org.krylane.operator.Context;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.ranks.Ranks;
import org.krylane.ranks.RowBlock;
import org.krylane.recipe.Recipe;
import org.krylane.recipe.UnsuitableMatrixException;
import org.krylane.testing.Fixtures;
import org.krylane.testing.ThreadRanks;

/** A renewed preconditioner is the one that a fresh set-up would make. */
class RenewalTest {
    private static final List<String> ON_ANY_PATTERN =
            List.of("none", "jacobi", "ilu0", "ic0", "ssor omega=1.3", "cif", "spai", "ilu-smoother", "spai-smoother");
    private static final Map<String, Csr> PATTERNS = Map.of(
            "box", csr(Models.matrix("diffusion3d:66x64x3")),
            "rectangle", csr(Models.matrix("diffusion3d:130x125x1")),
            "general", csr(Fixtures.shuffled(Models.matrix("diffusion3d:24"), false)));

    private final List<String> notes = new ArrayList<>();

    static Stream<Arguments> cases() {
        return Stream.concat(
                        ON_ANY_PATTERN.stream()
                                .flatMap(recipe -> Stream.of(List.of(recipe, "box"), List.of(recipe, "general"))),
                        Stream.of(
                                List.of("lines", "box"),
                                List.of("lines axis=x", "rectangle"),
                                List.of("illu", "rectangle")))
                .flatMap(pair -> Stream.of(true, false)
                        .filter(symmetric -> symmetric || !pair.get(0).equals("ic0"))
                        .map(symmetric -> Arguments.of(pair.get(0), pair.get(1), symmetric)));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void givesTheBitsOfAFreshSetUpOnAnyTeam(String recipe, String pattern, boolean symmetric) {
        Csr first = dominant(PATTERNS.get(pattern), symmetric, 1);
        Csr last = dominant(first, symmetric, 2);
        double[] expected = image(setUp(recipe, system(last)), last.rows());
        for (int threads = 1; threads <= 2; threads++) {
            try (Team team = new Team(threads)) {
                Operator m = setUp(recipe, system(team, first));
                SystemMatrix live = system(team, dominant(first, symmetric, 3));
                assertThat(m.renew(live)).isTrue();
                overwrite(live, last);
                assertThat(m.renew(live)).isTrue();
                assertThat(image(m, last.rows())).isEqualTo(expected);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void allocatesNextToNothingFromTheSecondTimeOn(String recipe, String pattern, boolean symmetric) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Csr a = dominant(PATTERNS.get(pattern), symmetric, 1);
        SystemMatrix live = system(a);
        Operator m = setUp(recipe, live);
        long limit = (12L * a.nonzeros() + 4L * a.rows()) / 100;
        int mostRenewals = recipe.startsWith("spai") ? 200 : 2; // vector code allocates until it is compiled
        long allocated = Long.MAX_VALUE;
        for (int k = 0; k < mostRenewals && (k < 2 || allocated >= limit); k++) {
            overwrite(live, dominant(a, symmetric, 2 + k));
            long before = threads.getCurrentThreadAllocatedBytes();
            boolean renewed = m.renew(live);
            allocated = threads.getCurrentThreadAllocatedBytes() - before;
            assertThat(renewed).isTrue();
        }
        assertThat(allocated).isLessThan(limit);
    }

    /** Kershaw's matrix is positive definite and has a negative pivot. In the matrix of ones, every pivot cancels. */
    @ParameterizedTest
    @CsvSource({"ic0, kershaw", "ilu-smoother, kershaw", "ilu0, ones", "cif, ones"})
    void shiftsComeAndGoWithTheValues(String recipe, String name) {
        Csr kershaw = dense(4, 3, -2, 0, 2, -2, 3, -2, 0, 0, -2, 3, -2, 2, 0, -2, 3);
        Csr hard = name.equals("kershaw") ? kershaw : dense(2, 1, 1, 1, 1);
        Csr easy = dominant(hard, true, 1);
        Operator m = setUp(recipe, system(easy));
        for (Csr a : List.of(hard, easy, hard)) {
            notes.clear();
            double[] expected = image(setUp(recipe, system(a)), a.rows());
            List<String> expectedNotes = List.copyOf(notes);
            notes.clear();
            assertThat(m.renew(system(a))).isTrue();
            assertThat(image(m, a.rows())).isEqualTo(expected);
            assertThat(notes).isEqualTo(expectedNotes).hasSize(a.equals(hard) ? 1 : 0);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"jacobi", "ilu0", "ic0", "ssor", "cif", "lines", "illu"})
    void aZeroOnTheDiagonalIsRefusedAsInASetUp(String recipe) {
        Csr a = csr(Models.matrix("diffusion3d:5x4x1"));
        Csr bad = a.scaled(1);
        bad.value()[bad.find(7, 7)] = 0;
        Operator m = setUp(recipe, system(a));
        assertThatThrownBy(() -> m.renew(system(bad)))
                .isInstanceOf(UnsuitableMatrixException.class)
                .hasMessage(catchThrowable(() -> setUp(recipe, system(bad))).getMessage());
    }

    @Test
    void theIluSmootherPassesAnEmptyRowThrough() {
        Csr a = dense(3, 2, 0, 0, 0, 0, 0, 0, 0, 4);
        Operator m = setUp("ilu-smoother", system(a));
        assertThat(m.renew(system(a.scaled(2)))).isTrue();
        double[] z = new double[3];
        m.apply(new double[] {1, 1, 1}, z);
        assertThat(z).containsExactly(0.25, 1, 0.125);
    }

    @ParameterizedTest
    @CsvSource({"spai, true", "spai, false", "spai symmetrise=false, true", "spai theta=0.5, true"})
    void spaiChoosesAgainWhichEntriesOfALongRowToKeep(String recipe, boolean symmetric) {
        Csr full = dense(40, Fixtures.random(40 * 40, 1));
        Operator m = setUp(recipe, system(dominant(full, symmetric, 1)));
        Csr second = dominant(full, symmetric, 2);
        for (Csr a : List.of(second, second.scaled(3), dominant(full, symmetric, 3))) {
            assertThat(m.renew(system(a))).isTrue();
            assertThat(image(m, 40)).isEqualTo(image(setUp(recipe, system(a)), 40));
        }
    }

    @Test
    void linesDeclineWhenAnotherAxisBecomesTheStrongest() {
        Csr a = dominant(csr(Models.matrix("diffusion3d:6x5x1")), true, 1);
        Csr alongX = a.scaled(1);
        for (int i = 0; i + 6 < a.rows(); i++) {
            alongX.value()[a.find(i, i + 6)] *= 1e-6;
            alongX.value()[a.find(i + 6, i)] *= 1e-6;
        }
        assertThat(setUp("lines", system(a)).renew(system(alongX))).isFalse();
        assertThat(setUp("lines axis=y", system(a)).renew(system(alongX))).isTrue();
    }

    @Test
    void lineLuDeclinesWhenAStoredZeroOutsideItsStencilBecomesAnEntry() {
        Csr a = CsrAlgebra.sum(
                Team.SERIAL, 1, csr(Models.matrix("diffusion3d:4x3x1")), 0, dense(12, Fixtures.random(144, 1)));
        Operator m = new LineLu(system(a), new Grid(4, 3, 1));
        assertThat(m.renew(system(a.scaled(2)))).isTrue();
        assertThat(m.renew(system(dominant(a, true, 1)))).isFalse();
    }

    @Test
    void ranksRenewTheirBlocksAndShareARefusal() {
        Csr pattern = csr(Models.matrix("diffusion3d:6x5x4"));
        Csr last = dominant(pattern, true, 3);
        Csr bad = last.scaled(1);
        bad.value()[bad.find(100, 100)] = 0;
        ThreadRanks.run(2, link -> {
            Ranks ranks = Ranks.of(link);
            Operator m = setUp("ic0", share(ranks, pattern));
            SystemMatrix live = share(ranks, dominant(pattern, true, 2));
            assertThat(m.renew(live)).isTrue();
            SystemMatrix fresh = share(ranks, last);
            overwrite(live, fresh.csr());
            assertThat(m.renew(live)).isTrue();
            assertThat(image(m, live.size())).isEqualTo(image(setUp("ic0", fresh), live.size()));
            return assertThatThrownBy(() -> m.renew(share(ranks, bad))).hasMessageContaining("on rank 1");
        });
    }

    /** This rank's half of the rows. */
    private SystemMatrix share(Ranks ranks, Csr a) {
        int half = a.rows() / 2;
        int first = a.start()[ranks.rank() * half];
        int[] start = Arrays.stream(a.start(), ranks.rank() * half, (ranks.rank() + 1) * half + 1)
                .map(k -> k - first)
                .toArray();
        double[] values = Arrays.copyOfRange(a.value(), first, first + start[half]);
        RowBlock rows = RowBlock.split(ranks, ranks.firsts(half), start, k -> a.index()[first + k], values);
        return SystemMatrix.of(Context.of(Team.SERIAL, notes::add), rows);
    }

    private static Operator setUp(String name, SystemMatrix a) {
        if (name.endsWith("-smoother")) {
            return name.equals("ilu-smoother") ? IncompleteFactorisation.smoother(a) : Spai.smoother(a);
        }
        String[] words = (name + " ").split(" ", 2);
        Recipe<PreconditionerFactory> recipe = Catalog.preconditioner(words[0]);
        for (Map.Entry<String, String> option : Fixtures.options(words[1]).entrySet()) {
            recipe = recipe.with(option.getKey(), option.getValue());
        }
        return PreconditionerFactory.setUp(recipe, a);
    }

    /** Random values on a pattern, with a dominant diagonal. Entries grow with their distance from it. */
    private static Csr dominant(Csr pattern, boolean symmetric, int seed) {
        Random random = new Random(seed);
        Csr a = pattern.withValues(new double[pattern.nonzeros()]);
        for (int i = 0; i < a.rows(); i++) {
            for (int k = a.start()[i]; k < a.start()[i + 1]; k++) {
                int j = a.index()[k];
                a.value()[k] = symmetric && j < i ? a.get(j, i) : -random.nextDouble(1, 2) * Math.abs(i - j);
            }
            a.value()[a.find(i, i)] = 2 * a.absoluteSum(i);
        }
        return a;
    }

    private static void overwrite(SystemMatrix live, Csr a) {
        System.arraycopy(a.value(), 0, live.csr().value(), 0, a.nonzeros());
        assertThat(live.refill()).isTrue();
    }

    private static double[] image(Operator m, int size) {
        double[] z = new double[size];
        m.apply(Fixtures.random(size, 1), z);
        assertThat(Arrays.stream(z).allMatch(Double::isFinite)).isTrue();
        return z;
    }

    private SystemMatrix system(Csr a) {
        return system(Team.SERIAL, a);
    }

    private SystemMatrix system(Team team, Csr a) {
        return SystemMatrix.of(Context.of(team, notes::add), a);
    }

    private static Csr dense(int size, double... entries) {
        double[][] rows = new double[size][];
        Arrays.setAll(rows, i -> Arrays.copyOfRange(entries, i * size, (i + 1) * size));
        return csr(Fixtures.dense(rows));
    }

    private static Csr csr(SparseMatrix a) {
        return StoredMatrix.csrOf(a);
    }
}
