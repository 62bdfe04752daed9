package org.krylane.flow.cells;

import org.krylane.catalog.Inner;
import org.krylane.kernels.cells.CellMatrix;
import org.krylane.operator.Context;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;

/**
 * An approximate inverse of a {@link CellMatrix}, with vectors of its own.
 *
 * @param run leaves in {@code x} the answer for {@code b}
 */
public record BlockSolve(float[] b, float[] x, Runnable run, Runnable close) {
    BlockSolve(float[] b, float[] x, Runnable run) {
        this(b, x, run, () -> {});
    }

    /** Any of the general solvers, on the assembled matrix. */
    public static BlockSolve general(Context context, CellLevel level, CellMatrix a, Inner inner) {
        int[] unknowns = CellMatrices.unknowns(level, a.lanes(), i -> a.isActive(i / a.lanes(), i % a.lanes()));
        Operator solve = inner.setUp(SystemMatrix.of(context, CellMatrices.toCsr(context.team(), level, a, unknowns))
                .assume(true));
        float[] b = a.newVector();
        float[] x = a.newVector();
        double[] in = new double[unknowns.length];
        double[] out = new double[unknowns.length];
        Runnable run = () -> {
            for (int i = 0; i < in.length; i++) {
                in[i] = b[unknowns[i]];
            }
            solve.apply(in, out);
            for (int i = 0; i < in.length; i++) {
                x[unknowns[i]] = (float) out[i];
            }
        };
        return new BlockSolve(b, x, run, solve::close);
    }
}
