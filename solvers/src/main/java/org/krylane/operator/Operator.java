package org.krylane.operator;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.vector.Space;
import org.krylane.ranks.Resource;

/** A set-up operator that owns its workspace, with the fused forms that an implementation may do in one pass. */
public interface Operator extends Resource {
    /** y = A x, where x and y are different arrays. */
    void apply(double[] x, double[] y);

    /**
     * The same for several vectors, which may share its passes over memory. A preconditioner may then differ a little.
     */
    default void applyAll(Space space, List<double[]> x, List<double[]> y) {
        for (int j = 0; j < x.size(); j++) {
            apply(x.get(j), y.get(j));
        }
    }

    /** y = A x. Returns (x, y). */
    default double applyAndDot(Space space, double[] x, double[] y) {
        apply(x, y);
        return space.dot(x, y);
    }

    /** r = b - A x. Returns the norm of r. */
    default double residual(Space space, double[] b, double[] x, double[] r) {
        apply(x, r);
        return space.combineAndNorm(1, b, -1, r, r);
    }

    /** Whether this is known to be symmetric. */
    default boolean isSymmetric() {
        return false;
    }

    /** Whether this is a fixed linear map. If not, it needs a flexible method. */
    default boolean isLinear() {
        return true;
    }

    /**
     * Repeats the numerical half of this preconditioner's set-up, in place, and keeps what it had found from the
     * pattern. The matrix has the pattern and the symmetry of the first, and its values stay until the next call.
     *
     * @return false if that cannot be done for these values or at all. After that, or after any exception, this
     *     operator may only be closed
     */
    default boolean renew(SystemMatrix a) {
        return false;
    }

    /**
     * This operator on multivectors, with workspace of its own, or null if it has no such form. It shares the set-up,
     * and is valid until that is renewed.
     */
    default @Nullable Operator forMultivectors() {
        return null;
    }

    /** This preconditioner's factors if they have that form, for the values of its first set-up. */
    default @Nullable SplitInverse split() {
        return null;
    }

    /** The levels of the multigrid method that this is or holds, finest first. All ranks call this together. */
    default List<LevelSummary> levels() {
        return List.of();
    }

    /** Frees what the garbage collector cannot. */
    @Override
    default void close() {}
}
