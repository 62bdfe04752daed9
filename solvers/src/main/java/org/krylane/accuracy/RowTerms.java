package org.krylane.accuracy;

import java.util.function.IntToDoubleFunction;
import org.krylane.kernels.matrix.Csr;
import org.krylane.operator.SystemMatrix;

/** The sizes of the terms in one equation at a time. */
final class RowTerms {
    /** Below this an unknown or a residual starts to lose digits to underflow. */
    static final double TINY = 64 * Double.MIN_NORMAL;

    /** An unknown drives another field as if it were at least this share of the largest in its own. */
    private static final double LEAST_DRIVE = 1e-2;

    /**
     * |A| |x| + |b|, to which rounding errors are in proportion. An unknown of a uniform field counts as no less than
     * the rounding error of the largest there, much as in Arioli, Demmel and Duff (1989).
     */
    double sum;

    /** The largest term, where every unknown of a uniform field counts as the largest there. */
    double scale;

    /** What drives the row: |b|, and the magnitudes of the terms from other fields. */
    double drive;

    /** What an unknown counts as in {@link #scale}. */
    final IntToDoubleFunction sizeOfUnknown = this::sizeOf;

    private final SystemMatrix a;
    private final FieldSums sums;
    private double[] b = {};
    private double[] x = {};
    private double[] ghostX = {};
    private double[] ghostLargest = {};

    RowTerms(SystemMatrix a, FieldSums sums) {
        this.a = a;
        this.sums = sums;
    }

    /** Takes the vectors that the sums were last measured for. All ranks call this together. */
    void bind(double[] b, double[] x) {
        this.b = b;
        this.x = x;
        if (a.ranks().areSeveral()) {
            ghostX = a.rows().ghostsOf(x);
            ghostLargest = a.rows().ghostsOf(sums::largestBeside);
        }
    }

    private double sizeOf(int column) {
        return Math.max(Math.abs(x[column]), sums.largestBeside(column));
    }

    RowTerms of(int row) {
        Fields fields = sums.fields;
        int field = fields.of(row);
        drive = Math.abs(b[row]);
        sum = drive + TINY;
        scale = sum;
        Csr own = a.csr();
        boolean inside = sums.isUniform(field) && addIfInside(own, row, field);
        for (int k = own.start()[row]; !inside && k < own.start()[row + 1]; k++) {
            int column = own.index()[k];
            add(own.value()[k], x[column], sums.largestBeside(column), fields.of(column) != field);
        }
        if (a.ranks().areSeveral()) {
            Csr remote = a.rows().remote();
            for (int k = remote.start()[row]; k < remote.start()[row + 1]; k++) {
                int ghost = remote.index()[k];
                add(remote.value()[k], ghostX[ghost], ghostLargest[ghost], fields.ofGhost(ghost) != field);
            }
        }
        return this;
    }

    /**
     * The same sums by a shorter way, for a row of a uniform field that reaches no other. Returns whether it is one.
     */
    private boolean addIfInside(Csr own, int row, int field) {
        double largest = sums.largestBeside(row);
        int[] index = own.index();
        double[] value = own.value();
        int others = 0;
        double terms = 0;
        double entries = 0;
        long most = 0;
        for (int k = own.start()[row], end = own.start()[row + 1]; k < end && largest > TINY; k++) {
            double size = Math.abs(value[k]);
            others |= sums.fields.of(index[k]) ^ field;
            terms += size * Math.abs(x[index[k]]);
            entries += size;
            most = Math.max(most, Double.doubleToRawLongBits(size));
        }
        if (others != 0 || largest <= TINY) {
            return false;
        }
        sum += terms + entries * (TINY + Math.ulp(1.0) * largest);
        scale = Math.max(scale, Double.longBitsToDouble(most) * largest);
        return true;
    }

    private void add(double entry, double unknown, double largest, boolean outside) {
        double size = Math.abs(entry);
        double own = Math.abs(unknown) + TINY;
        double term = size * (largest > own ? largest : own);
        sum += size * (own + Math.ulp(1.0) * largest);
        scale = term > scale ? term : scale;
        drive += outside ? size * Math.max(own, LEAST_DRIVE * largest) : 0;
    }
}
