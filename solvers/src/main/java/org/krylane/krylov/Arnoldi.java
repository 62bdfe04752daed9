package org.krylane.krylov;

import java.util.Arrays;
import org.krylane.kernels.scalar.Complex;
import org.krylane.kernels.vector.Basis;
import org.krylane.kernels.vector.ComplexSpace;
import org.krylane.kernels.vector.Space;

/**
 * The orthogonal basis V of Arnoldi's process, as in Saad (2003), section 6.3. Each new vector w is orthogonalised by
 * classical Gram-Schmidt, which takes all its dot products in one pass over memory:
 *
 * <pre>
 * h = V' w,  next v = (w - V h) / ||w - V h||
 * </pre>
 *
 * <p>The step is repeated when most of w cancels. The divisor is predicted by Pythagoras's theorem, as sqrt(||w||^2 -
 * ||h||^2), so that no further pass is needed to normalise. A stored vector's norm is therefore only close to 1, and
 * its true norm is kept beside it.
 */
public final class Arnoldi {
    /** Orthogonality is lost as the square of the cancellation, so repeat when less than this share is left. */
    private static final double REPEAT_BELOW = 0.02;

    private final Space space;
    private final Basis basis;
    private final ComplexSpace scalars;
    private final Complex product = new Complex();
    private final int parts;
    private final double[] norms;
    private final double[] weights;

    public Arnoldi(Space space, Basis basis, int capacity) {
        this.space = space;
        this.basis = basis;
        norms = new double[capacity];
        parts = basis.parts();
        weights = new double[parts * capacity];
        scalars = new ComplexSpace(space, parts == 2);
    }

    public void start(double[] r, double norm) {
        space.scale(1 / norm, r, basis.vector(0));
        basis.keep(0);
        norms[0] = 1;
    }

    /** Vector j, whose norm is close to 1. */
    public double[] vector(int j) {
        return basis.vector(j);
    }

    Basis basis() {
        return basis;
    }

    /**
     * Orthogonalises vector j against the earlier ones, and writes its coordinates in the unit basis to h. The last of
     * them is real.
     */
    public void orthogonalise(int j, double[] h) {
        double[] w = basis.vector(j);
        int count = parts * j;
        Arrays.fill(h, 0, count + 1, 0);
        double shrunk = 1; // what is left of the original is shrunk times w
        for (int pass = 0; pass < 2; pass++) {
            double square = basis.project(count, w, weights); // weights_i = (v_i, w), square = (w, w)
            double left = square;
            for (int i = 0; i < count; i++) {
                double coordinate = weights[i] / norms[i / parts];
                h[i] += shrunk * coordinate;
                left -= coordinate * coordinate;
            }
            double predicted = square == 0 ? 1 : Math.sqrt(Math.max(left, Math.ulp(square)));
            for (int i = 0; i < count; i++) {
                weights[i] /= -predicted * norms[i / parts] * norms[i / parts];
            }
            norms[j] = Math.sqrt(basis.accumulate(count, weights, 1 / predicted, w)); // w = (w - V h) / predicted
            shrunk *= predicted;
            if (left >= REPEAT_BELOW * REPEAT_BELOW * square) {
                break;
            }
        }
        basis.keep(j);
        h[count] = shrunk * norms[j];
    }

    /**
     * The same by modified Gram-Schmidt, which takes each dot product with what the earlier vectors have left of w. It
     * reads memory several times as often, and needs a basis of doubles.
     */
    public void orthogonaliseInTurn(int j, double[] h) {
        double[] w = basis.vector(j);
        for (int i = 0; i < j; i++) {
            scalars.dot(basis.vector(i), w, product);
            scalars.axpy(-1, product, basis.vector(i), w);
            h[parts * i + parts - 1] = product.im();
            h[parts * i] = product.re();
        }
        double norm = space.norm(w);
        h[parts * j] = norm;
        space.scale(norm == 0 ? 0 : 1 / norm, w, w);
        basis.keep(j);
    }
}
