package org.krylane.ordering;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.krylane.SparseMatrix;
import org.krylane.adapter.StoredMatrix;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;

class BlockTriangularTest {
    /** A random pattern whose diagonal is full after its rows and columns have been shuffled back. */
    private static Csr shuffledPattern(int size, int extra, Random random, int[] columnOfRow) {
        List<Integer> columns = IntStream.range(0, size).boxed().collect(Collectors.toList());
        Collections.shuffle(columns, random);
        SparseMatrix.Builder builder = SparseMatrix.builder(size, size);
        for (int row = 0; row < size; row++) {
            columnOfRow[row] = columns.get(row);
            builder.add(row, columnOfRow[row], 1);
        }
        for (int k = 0; k < extra; k++) {
            builder.add(random.nextInt(size), random.nextInt(size), 1);
        }
        return StoredMatrix.csrOf(builder.build());
    }

    /** Warshall's closure shows which rows wait for which, and a stage is the longest chain of such waits. */
    private static int[] stagesByClosure(Csr a, int[] columnOfRow) {
        int n = a.rows();
        boolean[][] reaches = new boolean[n][n];
        for (int i = 0; i < n * n; i++) {
            reaches[i / n][i % n] = a.find(i / n, columnOfRow[i % n]) >= 0;
        }
        for (int k = 0; k < n; k++) {
            for (int i = 0; i < n * n; i++) {
                reaches[i / n][i % n] |= reaches[i / n][k] && reaches[k][i % n];
            }
        }
        int[] stage = new int[n];
        for (int i = 0; i < n * n * n; i++) {
            int row = i / n % n;
            int other = i % n;
            stage[row] = Math.max(stage[row], reaches[row][other] && !reaches[other][row] ? stage[other] + 1 : 0);
        }
        return stage;
    }

    @Test
    void theStagesAreThoseOfTheTransitiveClosure() {
        Random random = new Random(1);
        for (int trial = 0; trial < 500; trial++) {
            int[] columnOfRow = new int[1 + random.nextInt(30)];
            Csr a = shuffledPattern(columnOfRow.length, random.nextInt(2 * columnOfRow.length), random, columnOfRow);
            int[] expected = stagesByClosure(a, columnOfRow);
            BlockTriangular form = BlockTriangular.of(Team.SERIAL, a);
            for (int row = 0; row < expected.length; row++) {
                assertThat(form.stageOfColumn()[columnOfRow[row]]).isEqualTo(expected[row]);
                assertThat(form.rows().membersOf(expected[row])).contains(row);
            }
        }
    }

    @Test
    void aPatternThatNoValuesMakeRegularHasNoForm() {
        SparseMatrix a = SparseMatrix.builder(3, 3)
                .add(0, 0, 1)
                .add(1, 0, 1)
                .add(2, 1, 1)
                .add(2, 2, 1)
                .build();
        assertThat(BlockTriangular.of(Team.SERIAL, StoredMatrix.csrOf(a))).isNull();
    }
}
