package org.krylane.ordering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.graph.Graph;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;
import org.krylane.testing.Patterns;

class FillOrderingTest {
    private static FillOrdering order(Csr pattern, String method) {
        return FillOrdering.of(Team.SERIAL, pattern, method);
    }

    /** Eliminates the nodes one by one on sets, and compares the tree and all counts. */
    private static void assertMatchesElimination(FillOrdering ordering) {
        Graph graph = ordering.graph();
        int n = graph.size();
        int[] order = ordering.order();
        assertThat(Arrays.stream(ordering.rowOrder()).sorted().toArray())
                .isEqualTo(IntStream.range(0, graph.totalWeight()).toArray());
        int[] position = EliminationTree.positions(order);
        BitSet[] columns = new BitSet[n];
        Arrays.setAll(columns, k -> new BitSet());
        int[] parent = new int[n];
        int[] below = new int[n];
        double entries = 0;
        double work = 0;
        for (int k = 0; k < n; k++) {
            for (int link = graph.start()[order[k]]; link < graph.start()[order[k] + 1]; link++) {
                columns[k].set(position[graph.neighbour()[link]]);
            }
            columns[k].clear(0, k + 1);
            parent[k] = columns[k].nextSetBit(0);
            below[k] = columns[k].stream().map(i -> graph.weight()[order[i]]).sum();
            if (parent[k] >= 0) {
                columns[parent[k]].or(columns[k]);
            }
            for (int length = below[k] + graph.weight()[order[k]]; length > below[k]; length--) {
                entries += length;
                work += length * (length / 2.0);
            }
        }
        assertThat(ordering.parent()).isEqualTo(parent);
        assertThat(ordering.below()).isEqualTo(below);
        assertThat(ordering.entries()).isEqualTo(entries);
        assertThat(ordering.work()).isEqualTo(work);
        assertThat(isPostorder(parent)).isTrue();
    }

    /** In a postorder, whatever lies between a child and its parent has that parent or an earlier one. */
    private static boolean isPostorder(int[] parent) {
        return IntStream.range(0, parent.length)
                .allMatch(k -> IntStream.range(k, parent[k]).allMatch(i -> parent[i] > i && parent[i] <= parent[k]));
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "amd", "nd", "natural"})
    void theCountsAreThoseOfASymbolicElimination(String method) {
        Random random = new Random(1);
        for (int trial = 0; trial < 80; trial++) {
            int points = trial < 4 ? trial : random.nextInt(500);
            int block = 1 + trial % 3;
            int reach = 1 + random.nextInt(points + 1);
            double chance = Math.pow(random.nextDouble(), 3) * 8 / reach;
            Csr links = Patterns.of(points, (i, j) -> Math.abs(i - j) <= reach && random.nextDouble() < chance);
            Csr pattern = Patterns.of(
                    points * block, (i, j) -> i / block == j / block || links.find(i / block, j / block) >= 0);
            assertMatchesElimination(order(pattern, method));
        }
        assertMatchesElimination(order(Patterns.shuffled("poisson3d:16"), method));
    }

    @Test
    void treesAndTreesOfCliquesGetNoFill() {
        Random random = new Random(2);
        int[] parent =
                IntStream.range(0, 600).map(i -> random.nextInt(Math.max(i, 1))).toArray();
        for (Csr chordal : new Csr[] {
            Patterns.of(600, (i, j) -> i.equals(j) || parent[i] == j || parent[j] == i),
            Patterns.of(600, (i, j) -> i / 4 == j / 4 || parent[i / 4] == j / 4 || parent[j / 4] == i / 4),
            Patterns.of(600, (i, j) -> true),
            Patterns.of(600, Integer::equals)
        }) {
            assertThat(order(chordal, "auto").entries()).isEqualTo((chordal.nonzeros() + 600) / 2.0);
        }
    }

    /** Neighbouring rows of a band are merged as alike, which stores a few zeros. */
    @ParameterizedTest
    @ValueSource(ints = {3, 20})
    void aBandGetsAlmostNoFill(int width) {
        Csr band = Patterns.of(600, (i, j) -> Math.abs(i - j) <= width);
        double triangle = (band.nonzeros() + 600) / 2.0;
        assertThat(order(band, "auto").entries()).isBetween(triangle, 1.01 * triangle);
    }

    /** George's dissection of a k x k grid has 31/4 k^2 log2 k entries and 829/84 k^3 multiplications. */
    @ParameterizedTest
    @ValueSource(strings = {"amd", "nd"})
    void aPlaneGridStaysWithinGeorgesBounds(String method) {
        int k = 128;
        FillOrdering ordering = order(Patterns.shuffled("poisson2d:" + k), method);
        assertThat(ordering.name()).isEqualTo(method);
        assertThat(ordering.entries()).isLessThan(31.0 / 4 * k * k * 7);
        assertThat(ordering.work()).isLessThan(829.0 / 84 * k * k * k);
    }

    @Test
    void autoDissectsALargeSolidButNotASmallPlane() {
        Csr solid = Patterns.shuffled("poisson3d:45");
        FillOrdering chosen = order(solid, "auto");
        assertThat(chosen.name()).isEqualTo("nd");
        assertThat(chosen.work()).isLessThan(order(solid, "amd").work());
        assertThat(order(Patterns.shuffled("poisson2d:50"), "auto").name()).isEqualTo("amd");
    }

    @Test
    void aRandomGraphIsNotDissected() {
        Random random = new Random(3);
        int n = 5000;
        Csr pattern = Csr.assemble(
                Team.SERIAL, n, n, n, (row, sum) -> random.ints(4, 0, n).forEach(column -> sum.add(column, 1)));
        FillOrdering ordering = order(pattern, "nd");
        assertThat(ordering.name()).isEqualTo("amd");
        assertMatchesElimination(ordering);
    }

    @ParameterizedTest
    @ValueSource(strings = {"amd", "nd"})
    void denseRowsGoLast(String method) {
        Csr pattern = Patterns.of(900, (i, j) -> i == 7 || (j == 400 && i % 2 == 0) || Patterns.touch(30, i, j));
        FillOrdering ordering = order(pattern, method);
        assertMatchesElimination(ordering);
        assertThat(Arrays.copyOfRange(ordering.rowOrder(), 898, 900)).containsExactlyInAnyOrder(7, 400);
    }

    @Test
    void theOrderIsTheSameOnAnyNumberOfThreads() {
        Csr pattern = Patterns.shuffled("poisson3d:32");
        try (Team team = new Team(3)) {
            assertThat(FillOrdering.of(team, pattern, "nd", true).parent())
                    .isEqualTo(FillOrdering.of(Team.SERIAL, pattern, "nd", true).parent());
            assertThat(FillOrdering.of(team, pattern, "nd").rowOrder())
                    .isEqualTo(order(pattern, "nd").rowOrder());
        }
    }

    @Test
    void anOrderingCanBeCancelled() {
        Csr pattern = Patterns.shuffled("poisson3d:20");
        AtomicInteger polls = new AtomicInteger();
        Runnable check = () -> {
            if (polls.incrementAndGet() > 500) {
                throw new IllegalStateException("cancelled");
            }
        };
        try (Team team = new Team(1)) {
            assertThatIllegalStateException()
                    .isThrownBy(() -> team.watching(check, () -> FillOrdering.of(team, pattern, "nd")));
        }
    }

    @Test
    void badInputIsRefusedByName() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> order(Csr.empty(2, 3), "amd"))
                .withMessageContaining("2 x 3");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> order(Csr.empty(2, 2), "metis"))
                .withMessageContaining("'metis'");
    }
}
