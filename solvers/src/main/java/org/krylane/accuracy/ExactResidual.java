package org.krylane.accuracy;

import org.krylane.kernels.matrix.Csr;
import org.krylane.ranks.Ranks;
import org.krylane.ranks.RowBlock;

/** r = b - A x as if summed in twice the precision (Ogita, Rump and Oishi, 2005). */
public final class ExactResidual {
    /** Splits a double into two halves whose products are exact (Dekker, 1971). */
    private static final double SPLITTER = 0x1p27 + 1;

    private ExactResidual() {}

    public static void compute(RowBlock block, double[] b, double[] x, double[] r) {
        Csr a = block.extended();
        double[] whole = block.ranks().areSeveral() ? Ranks.join(x, block.ghostsOf(x)) : x;
        for (int row = 0; row < r.length; row++) {
            r[row] = ofRow(a, row, b[row], whole);
        }
    }

    /** One row of it. */
    public static double ofRow(Csr a, int row, double b, double[] x) {
        double sum = b;
        double error = 0;
        for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
            double u = -a.value()[k];
            double v = x[a.index()[k]];
            double uHigh = SPLITTER * u - (SPLITTER * u - u);
            double vHigh = SPLITTER * v - (SPLITTER * v - v);
            double product = u * v;
            double lost =
                    uHigh * vHigh - product + uHigh * (v - vHigh) + (u - uHigh) * vHigh + (u - uHigh) * (v - vHigh);
            double total = sum + product;
            double added = total - sum;
            error += lost + (sum - (total - added)) + (product - added);
            sum = total;
        }
        return Double.isFinite(error) ? sum + error : sum; // the split overflows sooner than the product
    }
}
