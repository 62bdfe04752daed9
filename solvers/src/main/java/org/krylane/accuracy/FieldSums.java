package org.krylane.accuracy;

import java.util.Arrays;
import org.krylane.kernels.team.Blocks;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.DenseKernels;
import org.krylane.operator.SystemMatrix;

/** The norms of r / diag(A), b / diag(A) and x in each uniform field. They take one pass over the vectors. */
final class FieldSums {
    /** Sums of squares beyond this factor from 1 may have lost terms to underflow or overflow. */
    private static final double SAFE = 1e250;

    final Fields fields = new Fields();

    private final SystemMatrix a;
    private final Blocks blocks;
    private final Team.RangeTask sumBlock = this::sumBlock;
    private boolean fieldsFound;

    /** The four sums of each block of rows, as {@link DenseKernels#scaledNorms} defines them, and of each field. */
    private final double[] ofBlocks;

    private final double[][] ofFields = new double[4][0];
    private double[] b = {};
    private double[] x = {};
    private double[] r = {};

    FieldSums(SystemMatrix a) {
        this.a = a;
        blocks = Blocks.uniform(a.team(), a.size(), 4);
        ofBlocks = new double[4 * Math.max(1, Blocks.count(a.size()))];
    }

    /** Says that the matrix has new values. */
    void forget() {
        fieldsFound = false;
    }

    void measure(double[] b, double[] x, double[] r) {
        this.b = b;
        this.x = x;
        this.r = r;
        if (!fieldsFound) {
            fields.find(a);
            fieldsFound = true;
        }
        for (int k = 0; k < ofFields.length; k++) {
            ofFields[k] = ofFields[k].length > fields.count() ? ofFields[k] : new double[2 * fields.count() + 1];
            Arrays.fill(ofFields[k], 0);
        }
        if (fields.count() == 1 && fields.isUniform(0)) {
            blocks.run(sumBlock);
            for (int at = 0; at < ofBlocks.length; at += 4) {
                include(0, at);
            }
        } else {
            sumRuns();
        }
        a.ranks().sum(ofFields[0], fields.shared());
        a.ranks().sum(ofFields[1], fields.shared());
        a.ranks().max(ofFields[2], fields.shared());
        a.ranks().max(ofFields[3], fields.shared());
        fields.drift.findInDrive(a, b, ofFields[1]);
        for (int field = 0; field < fields.count(); field++) {
            ofFields[3][field] = Math.scalb(ofFields[3][field], fields.drift.isIn(field) ? -Drift.FADED : 0);
        }
    }

    /** Whether a field's unknowns share a unit, by the matrix and by the b that was last measured. */
    boolean isUniform(int field) {
        return fields.isUniform(field) && !fields.drift.isIn(field);
    }

    private void sumBlock(int from, int to) {
        DenseKernels.BEST.scaledNorms(r, b, x, fields.diagonal(), ofBlocks, 4 * (from / Blocks.SIZE), from, to);
    }

    private void sumRuns() {
        for (int from = 0, to = 1; from < x.length; from = to++) {
            int field = fields.of(from);
            while (to < x.length && fields.of(to) == field) {
                to++;
            }
            if (fields.isUniform(field)) {
                DenseKernels.BEST.scaledNorms(r, b, x, fields.diagonal(), ofBlocks, 0, from, to);
                include(field, 0);
            }
        }
    }

    private void include(int field, int at) {
        ofFields[0][field] += ofBlocks[at];
        ofFields[1][field] += ofBlocks[at + 1];
        ofFields[2][field] = Math.max(ofFields[2][field], ofBlocks[at + 2]);
        ofFields[3][field] = Math.max(ofFields[3][field], ofBlocks[at + 3]);
    }

    /** Whether these sums are enough to show that a field and each of its rows pass. */
    boolean showWithin(int field, double bound, double rowBound) {
        double allowed = bound * bound * ofFields[1][field];
        boolean norm = bound == Double.POSITIVE_INFINITY
                || (ofFields[0][field] <= allowed && allowed > 1 / SAFE && allowed < SAFE);
        return isUniform(field) && (ofFields[2][field] == 0 || (norm && error(field) <= rowBound));
    }

    /** The largest |r_i| / (|a_ii| X) in a uniform field, where X is its largest unknown. */
    double error(int field) {
        return ofFields[2][field] == 0 ? 0 : ofFields[2][field] / ofFields[3][field];
    }

    /**
     * The largest unknown of a row's field if that is uniform. If b alone speaks against that, it is the size at which
     * a tail has faded to nothing. Else it is 0.
     */
    double largestBeside(int row) {
        return ofFields[3][fields.of(row)];
    }
}
