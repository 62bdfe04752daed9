package org.krylane.kernels.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.krylane.kernels.dense.ColumnAlgebraTest.combination;
import static org.krylane.kernels.dense.ColumnAlgebraTest.dot;
import static org.krylane.kernels.dense.ColumnAlgebraTest.random;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.kernels.dense.BlockGramSchmidt.Extension;
import org.krylane.kernels.team.Team;

class BlockGramSchmidtTest {
    private static final int ROWS = 300;

    /** Every third unknown has no weight. */
    private static double[] weighted(double[] x) {
        return IntStream.range(0, x.length).mapToDouble(row -> row % 3 * x[row]).toArray();
    }

    private final BlockGramSchmidt gramSchmidt = new BlockGramSchmidt(
            new ColumnAlgebra(Team.SERIAL),
            w -> w.stream().map(BlockGramSchmidtTest::weighted).toList());

    /** Returns the longer basis, which must be orthonormal and give the old vectors back. */
    private List<double[]> extend(List<double[]> v, int last, List<double[]> w) {
        List<double[]> old = w.stream().map(BlockGramSchmidtTest::weighted).toList();
        Extension extension = gramSchmidt.extend(v, last, w);
        List<double[]> basis = new ArrayList<>(v);
        basis.addAll(extension.kept());
        for (int j = v.size(); j < basis.size(); j++) {
            for (int i = 0; i <= j; i++) {
                assertThat(dot(basis.get(i), weighted(basis.get(j)))).isCloseTo(i == j ? 1 : 0, within(1e-14));
            }
        }
        for (int j = 0; j < w.size(); j++) {
            double error = 1e-14 * Math.sqrt(dot(old.get(j), old.get(j)));
            assertThat(weighted(combination(basis, extension.coefficients()[j])))
                    .containsExactly(old.get(j), within(error));
        }
        return basis;
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1e-3, 1e-6, 1e-9, 1e-13})
    void whatIsNewInNearlyDependentVectorsIsKept(double share) {
        List<double[]> v = extend(List.of(), 0, random(9, ROWS));
        double[] common = random(1, ROWS).getFirst();
        List<double[]> w = new ArrayList<>();
        for (double[] own : random(5, ROWS)) {
            w.add(combination(List.of(v.get(w.size()), common, own), new double[] {30, w.size() % 2, share}));
        }
        assertThat(extend(v, 6, w)).hasSize(14);
    }

    @Test
    void dependentAndWeightlessVectorsAreDropped() {
        List<double[]> v = extend(List.of(), 0, random(198, ROWS));
        double[] weightless = IntStream.range(0, ROWS)
                .mapToDouble(row -> row % 3 == 0 ? 1 : 0)
                .toArray();
        List<double[]> w =
                new ArrayList<>(List.of(new double[ROWS], weightless, v.get(3).clone()));
        w.addAll(random(4, ROWS));
        assertThat(extend(v, v.size(), w)).hasSize(200);
    }
}
