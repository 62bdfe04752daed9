package org.krylane.direct.column;

import java.util.stream.IntStream;
import org.krylane.kernels.matrix.Csr;
import org.krylane.ordering.BlockTriangular;

/** Decides from a sample of the rows how far the column method should go. A wrong guess costs only time. */
final class Sparsity {
    /** A multiply-add costs ten times what it does in a front, which makes up for a front's overhead up to here. */
    private static final int MOST_COST = 150;

    /** Fronts would treat an unsymmetric pattern as its sum with its transpose, so it is worth going on for longer. */
    private static final int MOST_COST_WITHOUT_SYMMETRY = 1500;

    /** On fewer rows, the analysis for fronts costs more than any short row's elimination. */
    private static final int FEW_ROWS = 1000;

    private static final int SAMPLES = 64;

    /** A part of the rows counts from one in so many on. */
    private static final int SOME = 8;

    private Sparsity() {}

    /**
     * The most that a pivot may cost, or 0 for a mesh. There even the first pivots make more entries than they take
     * away, while a network or a band shrinks.
     */
    static int mostCost(Csr a) {
        int samples = Math.min(a.rows() / SOME + 1, Math.min(SAMPLES, a.rows()));
        int entries = 0;
        int mirrored = 0;
        int promising = 0;
        for (int i = 0; i < samples; i++) {
            int row = a.sampleRow(i, samples);
            for (int k = a.start()[row]; k < a.start()[row] + Math.min(a.length(row), SOME); k++) {
                entries += a.index()[k] == row ? 0 : 1;
                mirrored += a.index()[k] != row && a.find(a.index()[k], row) >= 0 ? 1 : 0;
            }
            boolean isShort = (long) a.length(row) * a.length(row) <= MOST_COST;
            promising += isShort && (a.rows() <= FEW_ROWS || shrinks(a, row)) ? 1 : 0;
        }
        if (2 * mirrored < entries && a.nonzeros() < Math.sqrt(MOST_COST_WITHOUT_SYMMETRY) * a.rows()) {
            return MOST_COST_WITHOUT_SYMMETRY;
        }
        return SOME / 2 * promising > samples ? MOST_COST : 0;
    }

    /** Whether eliminating a row of a symmetric pattern would make no more entries than it takes away. */
    private static boolean shrinks(Csr a, int row) {
        int gain = 0;
        for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
            gain += a.index()[k] == row ? 0 : 2;
            for (int m = a.start()[row]; m < k; m++) {
                gain -= a.index()[k] != row && a.index()[m] != row && a.find(a.index()[k], a.index()[m]) < 0 ? 2 : 0;
            }
        }
        return gain >= 0;
    }

    /** Whether more lies outside the largest stage than a boundary's rows would. */
    static boolean fallsApart(BlockTriangular form) {
        int[] start = form.rows().start();
        int largest = IntStream.range(0, form.rows().count())
                .map(stage -> start[stage + 1] - start[stage])
                .max()
                .orElse(0);
        return SOME / 2L * (form.stageOfColumn().length - largest) > form.stageOfColumn().length;
    }
}
