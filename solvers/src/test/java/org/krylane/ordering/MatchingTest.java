package org.krylane.ordering;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.SparseMatrix;
import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;

class MatchingTest {
    /** By duality, a matching has the largest product if a scaling makes its entries 1 and no other larger. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void matchedEntriesAreTheLargestOnceScaled(boolean rough) {
        int size = 300;
        Random random = new Random(1);
        SparseMatrix.Builder builder = SparseMatrix.builder(size, size);
        for (int k = 0; k < 5 * size; k++) {
            builder.add(
                    k % size, k < size ? (k + 7) % size : random.nextInt(size), Math.pow(10, random.nextDouble(-8, 8)));
        }
        Csr a = ((CheckedMatrix) builder.build()).csr();
        try (Team team = new Team(1)) {
            Scaling found = rough ? Matching.roughly(team, a, Scaling.equilibrate(team, a)) : Matching.of(team, a);
            Csr scaled = a.scaled(found.rows(), found.columns());
            double slack = rough ? 8.1 : 1 + 1e-9;
            assertThat(found.rowOfColumn()).doesNotHaveDuplicates();
            for (int column = 0; column < size; column++) {
                int row = found.rowOfColumn()[column];
                assertThat(scaled.get(row, column)).isGreaterThan(1 / slack);
                assertThat(scaled.largest(row)).isLessThan(slack);
            }
        }
    }
}
