package org.krylane.direct.column;

import java.util.stream.IntStream;
import org.krylane.kernels.matrix.Csr;
import org.krylane.ordering.BlockTriangular;
import org.krylane.ordering.Matching;

/**
 * Decides from a sample of the rows how the column method should go on. A wrong guess costs only time.
 *
 * @param mostCost the most that a pivot may cost, or 0 for a mesh
 * @param diagonal whether LU should prefer the diagonal, which keeps a mostly symmetric pattern so, and a strong
 *     diagonal strong
 * @param whileShrinking whether to stop as soon as what is left begins to grow
 */
record Sparsity(int mostCost, boolean diagonal, boolean whileShrinking) {
    /** A multiply-add costs ten times what it does in a front, which makes up for a front's overhead up to here. */
    private static final int MOST_COST = 150;

    /** Factoring again needs no search, which makes a multiply-add about so many times cheaper. */
    private static final int SAVING_WHEN_REPEATED = 5;

    /** What is left is taken to grow once it has gained this share, which chance seldom brings about. */
    private static final double GROWTH = 1.02;

    /** On fewer rows, the analysis for fronts costs more than any short row's elimination. */
    private static final int FEW_ROWS = 1000;

    private static final int SAMPLES = 64;

    /** A part of the rows counts from one in so many on. */
    private static final int SOME = 4;

    /**
     * In a mesh even the first pivots make as many entries as they take away, while a network or a band shrinks. Fronts
     * also do badly on a pattern that is far from symmetric, or would be so after a matching.
     *
     * @param repeated whether the pivots are to serve for many sets of values
     */
    static Sparsity of(Csr a, boolean symmetric, boolean repeated) {
        int samples = Math.min(Math.ceilDiv(a.rows(), 2 * SOME), SAMPLES);
        int brief = 0;
        int shrinking = 0;
        for (int i = 0; i < samples; i++) {
            int row = a.sampleRow(i, samples);
            boolean isShort = (long) a.length(row) * a.length(row) <= MOST_COST;
            brief += a.length(row) <= MOST_COST / SOME ? 1 : 0;
            shrinking += isShort && (a.rows() <= FEW_ROWS || shrinks(a, row)) ? 1 : 0;
        }
        boolean mirrored = symmetric || Matching.mirroredShare(a) >= 0.5;
        boolean weak = !symmetric && Matching.isNeeded(a);
        boolean irregular = SOME * brief > samples && (!mirrored || weak);
        int mostCost = repeated ? SAVING_WHEN_REPEATED * MOST_COST : MOST_COST;
        return new Sparsity(
                irregular || SOME * shrinking > samples ? mostCost : 0,
                mirrored || !weak,
                mirrored && !irregular && !repeated);
    }

    /** Whether what is left has begun to grow as a mesh does, so that the fronts' ordering should take over. */
    boolean isSpent(int rows, long entries, long fewest) {
        return whileShrinking && rows > FEW_ROWS && entries > GROWTH * fewest;
    }

    /** Whether eliminating a row of a symmetric pattern would make fewer entries than it takes away. */
    private static boolean shrinks(Csr a, int row) {
        int gain = 0;
        for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
            for (int m = a.start()[row]; m < a.start()[row + 1] && a.index()[k] != row; m++) {
                gain += m == k ? 2 : a.index()[m] != row && a.find(a.index()[k], a.index()[m]) < 0 ? -1 : 0;
            }
        }
        return gain > 0;
    }

    /** Whether more lies outside the largest stage than a boundary's rows would. */
    static boolean fallsApart(BlockTriangular form) {
        int[] start = form.rows().start();
        int largest = IntStream.range(0, form.rows().count())
                .map(stage -> start[stage + 1] - start[stage])
                .max()
                .orElse(0);
        return (long) SOME * (form.stageOfColumn().length - largest) > form.stageOfColumn().length;
    }
}
