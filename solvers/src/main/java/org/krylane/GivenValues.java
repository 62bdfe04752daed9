package org.krylane;

import org.jspecify.annotations.Nullable;
import org.krylane.kernels.checked.GivenOrder;

/** Takes new values in the order of a caller's compressed arrays, and warns where the wrong order may be meant. */
final class GivenValues {
    private final @Nullable GivenOrder order;

    /** The method that takes values in the stored order. Its twins add FromCsr or FromCsc to that name. */
    private final String method;

    private double[] arranged = {};

    GivenValues(@Nullable GivenOrder order, String method) {
        this.order = order;
        this.method = method;
    }

    /** Returns the values in the stored order, in an array that the next call overwrites. */
    double[] arrange(boolean byColumns, double[] values) {
        if (order == null || order.isByColumns() != byColumns) {
            throw new IllegalStateException("the matrix was not made by from" + form(byColumns) + "; call " + method
                    + (order == null ? "" : "From" + form(order.isByColumns())) + " instead");
        }
        arranged = arranged.length == order.stored() ? arranged : new double[order.stored()];
        order.arrange(values, arranged);
        return arranged;
    }

    /** Whether values that are said to be in the stored order would mean something else in the caller's. */
    boolean areInDoubt(double[] values) {
        return order != null && order.mattersFor(values);
    }

    /** What to say of such values. */
    String warning() {
        String form = form(order != null && order.isByColumns());
        return method + " took the values in the order of SparseMatrix.values(), which is not the order of the arrays"
                + " given to from" + form + "; for values in that order, call " + method + "From" + form;
    }

    /** A refusal of some values, with the warning added if they are in doubt. */
    IllegalArgumentException explain(IllegalArgumentException refusal, boolean inDoubt) {
        return inDoubt ? new IllegalArgumentException(refusal.getMessage() + "; " + warning(), refusal) : refusal;
    }

    private static String form(boolean byColumns) {
        return byColumns ? "Csc" : "Csr";
    }
}
