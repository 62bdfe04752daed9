package org.krylane;

import org.jspecify.annotations.Nullable;
import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.checked.GivenOrder;
import org.krylane.kernels.matrix.ComplexCsr;
import org.krylane.kernels.matrix.Csr;
import org.krylane.storage.Interleaved;

/**
 * Takes new values as a caller gives them, and returns them as the solvers store them: sorted, and those of a complex
 * matrix in its real form. The next call may overwrite the result. It warns where the wrong order may be meant.
 */
final class GivenValues {
    private final @Nullable GivenOrder order;
    private final @Nullable Csr complex;

    /** The method that takes values in the stored order. Its twins add FromCsr or FromCsc to that name. */
    private final String method;

    private double[] arranged = {};
    private double[] form = {};

    /**
     * What a solver remembers of the caller's matrix.
     *
     * @param order that of the compressed arrays from which it was made, if it was
     * @param complex its pattern, if it is complex
     */
    record Origin(@Nullable GivenOrder order, @Nullable Csr complex) {
        static final Origin NONE = new Origin(null, null);

        static Origin of(CheckedMatrix a) {
            return new Origin(a.givenOrder(), null);
        }

        static Origin of(ComplexMatrix a) {
            return new Origin(
                    ((CheckedMatrix) a.real()).givenOrder(), a.entries().real());
        }
    }

    GivenValues(Origin origin, String method) {
        order = origin.order;
        complex = origin.complex;
        this.method = method;
    }

    boolean isComplex() {
        return complex != null;
    }

    /** Refuses a complex vector of the wrong length, in words that say how such a vector is laid out. */
    void checkComplex(String name, double[] vector) {
        if (complex != null) {
            Interleaved.checkLength(name, vector, complex.rows());
        }
    }

    /** Takes values in the order of the matrix's own. Real ones are not checked. */
    double[] stored(double[] values) {
        if (complex == null) {
            return values;
        }
        Interleaved.checkLength("values", values, complex.nonzeros());
        return realForm(complex, Interleaved.part(values, 0), Interleaved.part(values, 1));
    }

    private double[] realForm(Csr pattern, double[] real, double[] imaginary) {
        Checks.newValues(pattern, real);
        Checks.newValues(pattern, imaginary);
        form = form.length == 4 * real.length ? form : new double[4 * real.length];
        new ComplexCsr(pattern.withValues(real), imaginary).writeRealForm(form);
        return form;
    }

    /** Takes the values of a complex matrix. */
    double[] of(ComplexMatrix a) {
        if (complex == null) {
            throw new IllegalStateException(
                    "the first matrix was real; to go on to complex values, start from ComplexMatrix.of(a)");
        }
        Checks.samePattern(complex, a.entries().real());
        return realForm(complex, a.entries().real().value(), a.entries().imaginary());
    }

    /** Takes those of a real one, given the pattern that the solvers store. */
    double[] of(Csr a, Csr stored) {
        Checks.samePattern(complex == null ? stored : complex, a);
        return complex == null ? a.value() : realForm(complex, a.value(), new double[a.nonzeros()]);
    }

    /** Takes values in the order of the caller's compressed arrays. */
    double[] arrange(boolean byColumns, double[] values) {
        if (order == null || order.isByColumns() != byColumns) {
            throw new IllegalStateException("the matrix was not made by from" + form(byColumns) + "; call " + method
                    + (order == null ? "" : "From" + form(order.isByColumns())) + " instead");
        }
        arranged = arranged.length == order.stored() ? arranged : new double[order.stored()];
        if (complex == null) {
            order.arrange(values, arranged);
            return arranged;
        }
        double[] imaginary = new double[arranged.length];
        order.arrange(Interleaved.part(values, 0), arranged);
        order.arrange(Interleaved.part(values, 1), imaginary);
        return realForm(complex, arranged, imaginary);
    }

    /** Whether values that are said to be in the stored order would mean something else in the caller's. */
    boolean areInDoubt(double[] values) {
        if (order == null || !order.differs()) {
            return false;
        }
        return complex == null
                ? order.mattersFor(values)
                : order.mattersFor(Interleaved.part(values, 0)) || order.mattersFor(Interleaved.part(values, 1));
    }

    /** What to say of such values. */
    String warning() {
        String form = form(order != null && order.isByColumns());
        return method + " took the values in the order of " + (complex == null ? "SparseMatrix" : "ComplexMatrix")
                + ".values(), which is not the order of the arrays given to from" + form
                + "; for values in that order, call " + method + "From" + form;
    }

    /** A refusal of some values, with the warning added if they are in doubt. */
    IllegalArgumentException explain(IllegalArgumentException refusal, boolean inDoubt) {
        return inDoubt ? new IllegalArgumentException(refusal.getMessage() + "; " + warning(), refusal) : refusal;
    }

    private static String form(boolean byColumns) {
        return byColumns ? "Csc" : "Csr";
    }
}
