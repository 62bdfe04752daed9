package org.krylane.direct;

import java.util.Random;
import org.krylane.SparseMatrix;
import org.krylane.models.Models;
import org.krylane.testing.Fixtures;

/** Well-conditioned matrices that between them take every path of the direct solver. */
enum Specimens {
    /** Fronts, with no pivoting. */
    DEFINITE,
    /** Fronts with pivots of two rows, some of them delayed. */
    SADDLE,
    /** Fronts with two sides. */
    CONVECTION,
    /** The same with matched rows, so that the diagonal is not in the pattern. */
    SHUFFLED,
    /** The column method and a remainder. */
    NETWORK,
    /** The same in several stages, with entries outside the blocks. */
    REDUCIBLE;

    SparseMatrix matrix(int side) {
        return switch (this) {
            case DEFINITE -> Models.matrix("poisson3d:" + side);
            case SADDLE -> saddle(Models.matrix("poisson3d:" + side));
            case CONVECTION -> Models.matrix("convection3d:" + side);
            case SHUFFLED -> Fixtures.shuffled(CONVECTION.matrix(side), true);
            case NETWORK -> network(side * side * side, 1);
            case REDUCIBLE -> Fixtures.shuffled(network(side * side * side, 3), true);
        };
    }

    /** Each constraint ties two neighbouring unknowns. */
    private static SparseMatrix saddle(SparseMatrix a) {
        int n = a.rows();
        SparseMatrix.Builder builder = SparseMatrix.builder(n + n / 3, n + n / 3);
        Fixtures.forEach(Fixtures.scaled(a, 1 / a.get(0, 0), 0), builder::add);
        for (int k = 0; k < n / 3; k++) {
            builder.add(n + k, 3 * k, 200)
                    .add(3 * k, n + k, 200)
                    .add(n + k, 3 * k + 1, -100)
                    .add(3 * k + 1, n + k, -100);
        }
        return builder.build();
    }

    /** Rings with random chords, each of which also feeds the next. */
    private static SparseMatrix network(int size, int rings) {
        Random random = new Random(size);
        SparseMatrix.Builder builder = SparseMatrix.builder(rings * size, rings * size);
        for (int row = 0; row < rings * size; row++) {
            int first = row / size * size;
            for (int other : new int[] {first + (row + 1) % size, row % 2 == 0 ? first + random.nextInt(size) : row}) {
                builder.add(row, other, -random.nextDouble())
                        .add(other, row, -random.nextDouble())
                        .add(row, row, 1.1)
                        .add(other, other, 1.1);
            }
            if (first > 0) {
                builder.add(row, random.nextInt(first), 0.5);
            }
        }
        return builder.build();
    }
}
