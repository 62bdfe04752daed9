package org.krylane.krylov;

import java.util.Arrays;
import java.util.function.BiFunction;
import org.krylane.kernels.vector.Space;
import org.krylane.operator.Composite;
import org.krylane.operator.DiagonalOperator;
import org.krylane.operator.Identity;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.MatrixFree;
import org.krylane.operator.Operator;
import org.krylane.operator.SplitInverse;
import org.krylane.operator.SystemMatrix;

/**
 * A Krylov method with the trick of Eisenstat (1981), which halves the cost of an iteration under a {@link
 * SplitInverse}. With F = I + L G^-1 and B = G + U, the matrix is A = F G + B + (D - 2 G). So the method can solve F^-1
 * A B^-1 y = F^-1 r with no product by A:
 *
 * <pre> t = B^-1 v,    F^-1 A B^-1 v = G t + F^-1 (v + (D - 2 G) t)
 * </pre>
 *
 * A symmetric matrix takes G v in place of v, which keeps the symmetry, and G^-1 as the preconditioner.
 */
public final class Eisenstat implements KrylovIteration {
    /** The norm of F^-1 r may fall somewhat faster than that of r, and a step too many costs less than a restart. */
    private static final double CAUTION = 2;

    private final Space space;
    private final SplitInverse m;
    private final boolean symmetric;
    private final double[] pivots;

    /** D - 2 G. */
    private final double[] rest;

    private final double[] t;
    private final double[] y;
    private final double[] rhs;
    private final Iteration inner;
    private final Rescaled rescaled = new Rescaled();

    /** {@code method} sets the method up for a system and a preconditioner. */
    public Eisenstat(SystemMatrix a, SplitInverse m, BiFunction<LinearSystem, Operator, Iteration> method) {
        this.m = m;
        space = a.space();
        symmetric = a.isSymmetric();
        pivots = m.pivots();
        rest = space.newVector();
        t = space.newVector();
        y = space.newVector();
        rhs = space.newVector();
        space.combine(1, a.diagonal(), -2, pivots, rest);
        double[] inverse = new double[symmetric ? pivots.length : 0];
        Arrays.setAll(inverse, i -> 1 / pivots[i]);
        inner = method.apply(
                new MatrixFree(a.context(), a.ranks(), space, Composite.of(this::multiply, symmetric), a.size()),
                symmetric ? new DiagonalOperator(space, inverse) : new Identity(space));
    }

    private void multiply(double[] v, double[] out) {
        double[] image = toRight(v, out);
        for (int i = 0; i < out.length; i++) {
            out[i] = image[i] + rest[i] * t[i];
        }
        m.forward(out, out);
        for (int i = 0; i < out.length; i++) {
            out[i] += pivots[i] * t[i];
        }
    }

    /** Writes the t that a vector stands for, and returns B t. */
    private double[] toRight(double[] v, double[] workspace) {
        if (symmetric) {
            space.multiply(pivots, v, workspace);
        }
        double[] image = symmetric ? workspace : v;
        m.backward(image, t);
        return image;
    }

    @Override
    public void run(double[] b, double[] x, double[] r, double norm, Monitor monitor) {
        m.forward(r, r);
        double start = space.norm(r);
        if (Iteration.isUsable(start)) {
            rescaled.outer = monitor;
            rescaled.factor = CAUTION * norm / start;
            space.copy(r, rhs);
            space.zero(y);
            inner.run(rhs, y, r, start, rescaled);
            toRight(y, r);
            space.axpy(1, t, x);
        }
    }

    @Override
    public boolean keepsOldValues() {
        return true;
    }

    /** Tells a monitor the norms of F^-1 r as estimates of those of r. */
    private static final class Rescaled implements Monitor {
        Monitor outer = this;
        double factor;

        @Override
        public boolean proceed(double residualNorm) {
            return outer.proceed(factor * residualNorm);
        }

        @Override
        public double target() {
            return outer.target() / factor;
        }

        @Override
        public int remaining() {
            return outer.remaining();
        }

        @Override
        public void skip(int count) {
            outer.skip(count);
        }

        @Override
        public void stagnate() {
            outer.stagnate();
        }
    }
}
