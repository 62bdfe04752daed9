package org.krylane.kernels.api;

import org.jspecify.annotations.Nullable;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Diagonals;
import org.krylane.kernels.matrix.Extract;
import org.krylane.kernels.multivector.Interleaving;
import org.krylane.kernels.spmv.Layouts;
import org.krylane.kernels.spmv.Product;
import org.krylane.kernels.spmv.Refill;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.team.UseGuard;
import org.krylane.kernels.vector.Multivector;

/**
 * Products with one sparse matrix A. An output must not be one of the inputs, unless a method says so. It serves one
 * caller at a time, together with the {@link Kernels} that prepared it.
 */
public final class SparseProduct {
    private final Team team;
    private final UseGuard guard;
    private final OwnMatrix matrix;
    private final Side plain;
    private @Nullable Side transposed;
    private @Nullable Extract transpose;
    private @Nullable Interleaving interleaving;

    /** A or its transpose, laid out. */
    private final class Side {
        final Csr a;
        final String layout;
        Product product;

        @Nullable
        Refill refill;

        Side(Csr a, String layout) {
            this.a = a;
            this.layout = layout;
            product = layOut();
        }

        private Product layOut() {
            return new Product(team, a, Layouts.named(layout, a, Diagonals.find(team, a)));
        }

        /** A layout that holds half of a symmetric matrix is made anew for values that are not symmetric. */
        void takeNewValues() {
            refill = refill == null ? new Refill(a, layout, product.layout()) : refill;
            if (!refill.run()) {
                product = layOut();
                refill = null;
            }
        }

        void multiply(double alpha, double[] x, double beta, double[] y) {
            check(x, y);
            product.multiply(alpha, x, beta, y);
        }

        void check(double[] x, double[] y) {
            Checks.length("x", x, a.columns());
            Checks.length("y", y, a.rows());
            Checks.apart("x", x, "y", y);
        }
    }

    SparseProduct(Team team, UseGuard guard, OwnMatrix matrix, String layout) {
        this.team = team;
        this.guard = guard;
        this.matrix = matrix;
        plain = new Side(matrix.csr, layout);
    }

    /** Computes y = A x. */
    public void multiply(double[] x, double[] y) {
        multiply(1, x, 0, y);
    }

    /** Computes y = alpha A x + beta y. If beta is 0, y is not read. */
    public void multiply(double alpha, double[] x, double beta, double[] y) {
        guard.enter();
        try {
            plain.multiply(alpha, x, beta, y);
        } finally {
            guard.leave();
        }
    }

    /**
     * Computes y[k] = A x[k] for each k, and reads the matrix from memory once for every eight. The first call may
     * allocate a workspace of sixteen vectors.
     */
    public void multiply(double[][] x, double[][] y) {
        guard.enter();
        try {
            if (x.length != y.length) {
                throw new IllegalArgumentException(
                        "there are " + x.length + " vectors x, but " + y.length + " vectors y");
            }
            for (int k = 0; k < y.length; k++) {
                for (int other = 0; other < y.length; other++) {
                    plain.check(x[other], y[k]);
                    if (other < k) {
                        Checks.apart("each y", y[k], "the others", y[other]);
                    }
                }
            }
            if (x.length < Interleaving.FEWEST
                    || plain.product.layout().usesDiagonals()
                    || Math.max(plain.a.rows(), plain.a.columns()) > Multivector.LONGEST) {
                plain.product.multiply(x, y);
            } else {
                interleaving = interleaving == null ? Interleaving.of(team, plain.a) : interleaving;
                interleaving.apply(x, y);
            }
        } finally {
            guard.leave();
        }
    }

    /** Computes y = A' x. The first call stores a transposed copy. */
    public void multiplyTransposed(double[] x, double[] y) {
        multiplyTransposed(1, x, 0, y);
    }

    /** Computes y = alpha A' x + beta y. If beta is 0, y is not read. */
    public void multiplyTransposed(double alpha, double[] x, double beta, double[] y) {
        guard.enter();
        try {
            if (transposed == null) {
                transpose = new Extract(matrix.csr, Csr::transpose);
                transposed = new Side(transpose.csr(), plain.layout);
            }
            transposed.multiply(alpha, x, beta, y);
        } finally {
            guard.leave();
        }
    }

    /** Computes y = A x for a square A, and returns (x, y) from the same pass. */
    public double multiplyAndDot(double[] x, double[] y) {
        guard.enter();
        try {
            plain.check(x, y);
            if (x.length != y.length) {
                throw new IllegalArgumentException(
                        "(x, A x) needs a square matrix, not " + y.length + " x " + x.length);
            }
            return plain.product.multiplyAndDot(x, y);
        } finally {
            guard.leave();
        }
    }

    /** Computes y = b - A x, and returns its 2-norm from the same pass. */
    public double residual(double[] b, double[] x, double[] y) {
        guard.enter();
        try {
            plain.check(x, y);
            Checks.length("b", b, y.length);
            Checks.apart("b", b, "y", y);
            return VectorOperations.inRange(plain.product.residual(b, x, y), y);
        } finally {
            guard.leave();
        }
    }

    /**
     * Takes new values on the same pattern, in the order of those that it was prepared from. They are copied into the
     * memory that is there.
     *
     * @throws IllegalArgumentException if their number is wrong or one is not finite; the old values then stay
     */
    public void update(double[] values) {
        guard.enter();
        try {
            matrix.overwrite(matrix.checked(values));
            plain.takeNewValues();
            if (transpose != null && transposed != null) {
                transpose.refill(matrix.csr.value());
                transposed.takeNewValues();
            }
        } finally {
            guard.leave();
        }
    }

    /** Returns how the matrix is stored: one of {@link Kernels#layouts}, perhaps with details in brackets after it. */
    public String layout() {
        return plain.product.layout().description();
    }

    /** Returns the bytes of matrix data that one product reads. The vectors come on top. */
    public long matrixBytes() {
        return plain.product.layout().bytes();
    }
}
