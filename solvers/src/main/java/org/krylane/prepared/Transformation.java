package org.krylane.prepared;

import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.operator.Nodes;
import org.krylane.operator.SystemMatrix;
import org.krylane.renumbering.Permutation;
import org.krylane.renumbering.Renumbering;
import org.krylane.scaling.Equilibration;
import org.krylane.scaling.Symmetriser;

/**
 * The one map from a caller's values and vectors to the working ones. With R and C from the {@link Equilibration} and
 * P from the {@link Renumbering}, either of which may be missing, the working matrix is W = P R A C P', so
 *
 * <pre>
 * A^-1 r = C P' W^-1 P R r
 * </pre>
 */
final class Transformation {
    final @Nullable Equilibration scaling;
    final @Nullable Renumbering renumbering;

    /** For each entry of a permuted matrix, its place in the caller's or -1. Only new values need this. */
    private int[] sources = {};

    private int[] cursors = {};
    private double[] spare = {};

    Transformation(@Nullable Equilibration scaling, @Nullable Renumbering renumbering) {
        this.scaling = scaling;
        this.renumbering = renumbering;
    }

    boolean isIdentity() {
        return scaling == null && renumbering == null;
    }

    /** W, in storage of its own unless it is A. All ranks call this together. */
    SystemMatrix apply(SystemMatrix a) {
        SystemMatrix scaled = a;
        if (scaling != null) {
            Csr own = a.csr().withValues(new double[a.csr().nonzeros()]);
            write(a.csr(), own, null);
            Nodes nodes = a.description().nodes();
            scaled = a.withValues(own.value(), scaling.remote(a.rows()).value())
                    .with(a.description().with(nodes == null ? null : nodes.dividedBy(scaling::column)));
        }
        return renumbering == null ? scaled : renumbering.apply(scaled);
    }

    /** Writes W over an earlier one on a single rank. From the second time on, this allocates nothing. */
    void overwrite(Csr a, Csr w) {
        int[] order = renumbering instanceof Permutation permutation ? permutation.order() : null;
        if (order != null && sources.length != w.nonzeros()) {
            sources = new int[w.nonzeros()];
            for (int row = 0; row < w.rows(); row++) {
                for (int k = w.start()[row]; k < w.start()[row + 1]; k++) {
                    sources[k] = a.find(order[row], order[w.index()[k]]);
                }
            }
        }
        write(a, w, order);
    }

    private void write(Csr a, Csr w, int @Nullable [] order) {
        int[] index = a.index();
        double[] from = a.value();
        double[] to = w.value();
        for (int row = 0; row < w.rows(); row++) {
            int original = order == null ? row : order[row];
            for (int k = w.start()[row], end = w.start()[row + 1]; k < end; k++) {
                int source = order == null ? k : sources[k];
                to[k] = source < 0
                        ? 0
                        : scaling == null ? from[source] : scaling.entry(original, index[source], from[source]);
            }
        }
        if (scaling != null && scaling.isScaled()) {
            cursors = cursors.length == w.rows() ? cursors : new int[w.rows()];
            Symmetriser.mirror(w, cursors);
        }
    }

    /** w = P R r, or for the transposed system P C r. The two are different arrays. */
    void toWorking(double[] r, double[] w, boolean transposed) {
        if (renumbering == null) {
            scale(r, w, !transposed);
        } else if (scaling == null) {
            renumbering.gather(r, w);
        } else {
            spare = spare.length == r.length ? spare : new double[r.length];
            scale(r, spare, !transposed);
            renumbering.gather(spare, w);
        }
    }

    /** x = C P' w, or for the transposed system R P' w. The two are different arrays. */
    void fromWorking(double[] w, double[] x, boolean transposed) {
        if (renumbering != null) {
            renumbering.scatter(w, x);
        }
        if (renumbering == null || scaling != null) {
            scale(renumbering == null ? w : x, x, transposed);
        }
    }

    private void scale(double[] from, double[] to, boolean byRows) {
        if (scaling == null) {
            System.arraycopy(from, 0, to, 0, to.length);
            return;
        }
        for (int i = 0; i < to.length; i++) {
            to[i] = (byRows ? scaling.row(i) : scaling.column(i)) * from[i];
        }
    }
}
