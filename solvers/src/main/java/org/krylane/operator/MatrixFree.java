package org.krylane.operator;

import org.krylane.kernels.vector.Space;
import org.krylane.ranks.Ranks;

/** A system that is known by its products alone, such as a caller's operator or a Schur complement. */
public record MatrixFree(Context context, Ranks ranks, Space space, Operator operator, long globalSize)
        implements LinearSystem {
    /** The system of an operator of which this rank has {@code size} rows. */
    public static MatrixFree of(Context context, Ranks ranks, int size, Operator a) {
        return new MatrixFree(context, ranks, new Space(context.team(), size, ranks), a, (long) ranks.sum(size));
    }

    @Override
    public boolean isSymmetric() {
        return operator.isSymmetric();
    }
}
