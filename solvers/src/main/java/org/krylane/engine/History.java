package org.krylane.engine;

import org.krylane.kernels.vector.Basis;
import org.krylane.kernels.vector.Space;
import org.krylane.krylov.Arnoldi;
import org.krylane.operator.Operator;

/**
 * The last few solutions, and the combination of them that best improves a guess (after Fischer, 1998). Their products
 * are taken anew each time, so it stays the best when the matrix changes.
 */
public final class History {
    /** A solution whose product lies this near the span of newer ones' adds only rounding error. */
    private static final double DEPENDENT = 1e-11;

    private final Space space;
    private final double[][] solutions;
    private final Arnoldi products;
    /** The columns of the products' triangular factor, and then the residual's coordinates. */
    private final double[][] columns;

    private final double[][] used;
    private int remembered;

    public History(Space space, int capacity) {
        this.space = space;
        solutions = new double[capacity][space.size()];
        products = new Arnoldi(space, Basis.of(space, capacity + 1), capacity + 1);
        columns = new double[capacity + 1][capacity + 1];
        used = new double[capacity][];
    }

    void remember(double[] x) {
        double[] oldest = solutions[solutions.length - 1];
        System.arraycopy(solutions, 0, solutions, 1, solutions.length - 1);
        solutions[0] = oldest;
        space.copy(x, oldest);
        remembered = Math.min(remembered + 1, solutions.length);
    }

    /** Adds to x the combination that leaves the smallest residual, given x's own. Returns whether there was any. */
    boolean improve(Operator a, double[] r, double[] x) {
        int count = 0;
        for (int k = 0; k < remembered; k++) {
            double[] product = products.vector(count);
            a.apply(solutions[k], product);
            if (count == 0) {
                columns[0][0] = space.norm(product);
                products.start(product, columns[0][0]);
            } else {
                products.orthogonalise(count, columns[count]);
            }
            if (columns[count][count] > DEPENDENT * Math.abs(columns[count][0])) {
                used[count++] = solutions[k];
            }
        }
        if (count == 0) {
            return false;
        }
        double[] weights = columns[count];
        space.copy(r, products.vector(count));
        products.orthogonalise(count, weights);
        for (int j = count - 1; j >= 0; j--) {
            weights[j] /= columns[j][j];
            for (int i = 0; i < j; i++) {
                weights[i] -= columns[j][i] * weights[j];
            }
            space.axpy(weights[j], used[j], x);
        }
        return true;
    }
}
