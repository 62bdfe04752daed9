package org.krylane.accuracy;

import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.scalar.RoundingError;
import org.krylane.ranks.Ranks;
import org.krylane.ranks.RowBlock;

/** r = b - A x as if summed in twice the precision (Ogita, Rump and Oishi, 2005). */
public final class ExactResidual {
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
            double product = u * v;
            double total = sum + product;
            error += RoundingError.ofProduct(u, v, product) + RoundingError.ofSum(sum, product, total);
            sum = total;
        }
        return Double.isFinite(error) ? sum + error : sum; // the split overflows sooner than the product
    }
}
