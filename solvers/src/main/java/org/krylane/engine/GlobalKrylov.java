package org.krylane.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.krylane.auto.Attempt;
import org.krylane.kernels.multivector.MultivectorProduct;
import org.krylane.kernels.team.Blocks;
import org.krylane.kernels.vector.Multivector;
import org.krylane.kernels.vector.Space;
import org.krylane.krylov.BiCgStab;
import org.krylane.krylov.ConjugateGradient;
import org.krylane.krylov.Iteration;
import org.krylane.krylov.MethodFactory;
import org.krylane.operator.MatrixFree;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.recipe.Recipe;
import org.krylane.stopping.Progress;
import org.krylane.stopping.Termination;

/**
 * Solves for up to eight right-hand sides as one system, A (x) I, which is the global form of a Krylov method (Jbilou,
 * Messaoudi and Sadok (1999)). The vectors share the method's scalars, and each pass over the matrix and the
 * preconditioner. It converges as the slowest of them would by itself.
 */
final class GlobalKrylov {
    /** Fewer right-hand sides than this are solved sooner one by one. */
    static final int FEWEST = 4;

    /** Iterations without a gain that any run is allowed. */
    static final int PATIENCE = 50;

    /** The methods with short recurrences. A basis of multivectors would take too much memory. */
    private static final List<Recipe<MethodFactory>> METHODS =
            List.of(ConjugateGradient.CG, ConjugateGradient.FCG, BiCgStab.RECIPE);

    /** About what the method and a multigrid cycle keep for each row. It may be a quarter of the heap. */
    private static final int BYTES_PER_ROW = 10 * Multivector.WIDTH * Double.BYTES;

    private final Attempt pair;

    private final Space single;
    private final Space space;
    private final Iteration method;
    private final Blocks blocks;
    private final double[] x;
    private final double[] r;

    private GlobalKrylov(Attempt pair, SystemMatrix a, Operator m) {
        this.pair = pair;

        single = a.space();
        MultivectorProduct product = new MultivectorProduct(a.team(), a.csr());
        Operator operator = new Operator() {
            @Override
            public void apply(double[] in, double[] out) {
                product.multiply(in, out);
            }

            @Override
            public double applyAndDot(Space unused, double[] in, double[] out) {
                return product.multiplyAndDot(in, out);
            }
        };
        MatrixFree system = MatrixFree.of(a.context(), a.ranks(), Multivector.at(a.size()), operator);
        Recipe<MethodFactory> recipe = pair.method().recipe();
        method = recipe.factory().setUp(system, m, recipe.settings());
        space = system.space();
        blocks = Blocks.uniform(a.team(), a.size(), Multivector.WIDTH);
        x = space.newVector();
        r = space.newVector();
    }

    /** The global form of a pair that was set up for a matrix's present values, or null if it has none. */
    static @Nullable GlobalKrylov of(Attempt pair) {
        if (!(pair.system().working() instanceof SystemMatrix working)
                || working.ranks().areSeveral()
                || working.size()
                        > Math.min(Multivector.LONGEST, Runtime.getRuntime().maxMemory() / 4 / BYTES_PER_ROW)
                || METHODS.stream()
                        .noneMatch(each ->
                                each.factory().equals(pair.method().recipe().factory()))) {
            return null;
        }
        Operator wide = pair.preconditioner().forMultivectors();
        return wide == null ? null : new GlobalKrylov(pair, working, wide);
    }

    boolean isOf(Attempt other) {
        return pair.equals(other);
    }

    /**
     * Replaces residuals by their corrections. Each is scaled so that what may be left of it is 1, so one test on the
     * norm of them all serves each.
     *
     * @param shares how much of each residual may be left
     * @return whether the method has got that far
     */
    boolean solve(double[][] residuals, double[] shares, Progress progress, int budget) {
        double[] scales = new double[residuals.length];
        for (int k = 0; k < residuals.length; k++) {
            scales[k] = 1 / (shares[k] * single.norm(residuals[k]));
        }
        blocks.run((from, to) -> interleave(residuals, scales, from, to));
        double norm = space.norm(r);
        space.zero(x);
        progress.startSolve(norm, norm, 0);
        progress.startRun(norm, 1, budget, x);
        method.run(r, x, r, norm, progress); // these methods do not read b
        blocks.run((from, to) -> separate(residuals, scales, from, to));

        return progress.end() == Termination.CONVERGED;
    }

    private void interleave(double[][] columns, double[] scales, int from, int to) {
        for (int lane = 0; lane < Multivector.WIDTH; lane++) {
            double[] column = columns[Math.min(lane, columns.length - 1)];
            double scale = lane < columns.length ? scales[lane] : 0;
            for (int row = from; row < to; row++) {
                r[Multivector.at(row) + lane] = scale * column[row];
            }
        }
    }

    private void separate(double[][] columns, double[] scales, int from, int to) {
        for (int lane = 0; lane < columns.length; lane++) {
            double[] column = columns[lane];
            double scale = 1 / scales[lane];
            for (int row = from; row < to; row++) {
                column[row] = scale * x[Multivector.at(row) + lane];
            }
        }
    }
}
