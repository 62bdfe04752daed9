package org.krylane.direct;

import java.util.List;
import org.krylane.direct.column.ColumnFactors;
import org.krylane.direct.column.Remainder;
import org.krylane.kernels.dense.BlockDiagonal;
import org.krylane.kernels.dense.ComplexDiagonal;
import org.krylane.kernels.dense.Front;

/**
 * What the pivots of a factorisation tell about its matrix. For a symmetric one, the three counts are those of its
 * eigenvalues, by Sylvester's law of inertia.
 *
 * @param sign the determinant's sign, which is 0 if there is a null pivot
 * @param phase the determinant's argument. Unless a complex matrix is Hermitian, it alone tells of the signs
 * @param logDeterminant the natural logarithm of the determinant's magnitude
 * @param delayed how often a pivot was passed on to a parent front
 * @param pairs the pivots of two rows
 */
public record PivotSummary(
        int positive, int negative, int zero, int sign, double phase, double logDeterminant, long delayed, int pairs) {
    static <V> PivotSummary of(Multifrontal<V> factors) {
        SymbolicFactorisation symbolic = factors.symbolic();
        Tally tally = new Tally();
        int[] columnOfRow = new int[symbolic.size()];
        long delayed = 0;
        for (int s = 0; s < symbolic.tree().size(); s++) {
            Front<V> front = factors.front(s);
            delayed += front.summed() - front.eliminated();
            tally.add(factors, front, columnOfRow);
        }
        int sign = tally.zero > 0 ? 0 : (tally.negative + transpositions(columnOfRow)) % 2 == 0 ? 1 : -1;
        return new PivotSummary(
                symbolic.size() - tally.negative - tally.zero,
                tally.negative,
                tally.zero,
                sign,
                sign == 0 ? 0 : wrapped(tally.angle + (sign < 0 ? Math.PI : 0)),
                tally.logarithms + tally.exponent * Math.log(2),
                delayed,
                tally.pairs);
    }

    /** The summary of the column method's pivots together with those of its remainders. */
    static PivotSummary of(ColumnFactors columns, List<PivotSummary> remainders, int size) {
        Tally tally = new Tally();
        int[] columnOfRow = new int[size];
        int sign = 1;
        long delayed = 0;
        for (int k = 0; k < columns.pivots(); k++) {
            columnOfRow[columns.place(k, 0)] = columns.place(k, 1);
            sign *= columns.pivot(k) < 0 ? -1 : 1;
            boolean second = k > 0 && columns.startsAPair(k - 1);
            tally.add(second ? -columns.pivot(k) : columns.pivot(k));
            tally.pairs += second ? 1 : 0;
        }
        for (int r = 0; r < remainders.size(); r++) {
            Remainder left = columns.remainders().get(r);
            PivotSummary own = remainders.get(r);
            for (int i = 0; i < left.rows().length; i++) {
                columnOfRow[left.rows()[i]] = left.columns()[i];
            }
            sign *= own.sign;
            delayed += own.delayed;
            tally.negative += own.negative;
            tally.zero += own.zero;
            tally.pairs += own.pairs;
            tally.logarithms += own.logDeterminant;
        }
        sign *= transpositions(columnOfRow) % 2 == 0 ? 1 : -1;
        return new PivotSummary(
                size - tally.negative - tally.zero,
                tally.negative,
                tally.zero,
                sign,
                sign < 0 ? Math.PI : 0,
                tally.logarithms,
                delayed,
                tally.pairs);
    }

    /** The same angle above -pi, and at most pi. */
    private static double wrapped(double angle) {
        double least = Math.IEEEremainder(angle, 2 * Math.PI);
        return least <= -Math.PI ? Math.PI : least + 0;
    }

    /** A pivot itself, or for the two rows of a pair its larger and its smaller eigenvalue. */
    private static double eigenvalue(BlockDiagonal d, int k) {
        int first = d.coupling(k - 1) == 0 ? k : k - 1;
        if (d.coupling(first) == 0) {
            return d.diagonal(k);
        }
        double mean = (d.diagonal(first) + d.diagonal(first + 1)) / 2;
        double larger = mean + Math.copySign(Math.hypot(d.diagonal(first) - mean, d.coupling(first)), mean);
        return k == first ? larger : d.determinant(first) / larger;
    }

    /** How many swaps make up a permutation, which is spoilt. */
    private static int transpositions(int[] permutation) {
        int swaps = 0;
        for (int i = 0; i < permutation.length; i++) {
            for (int j = permutation[i]; j != i; j = permutation[i], swaps++) {
                permutation[i] = permutation[j];
                permutation[j] = j;
            }
        }
        return swaps;
    }

    private static final class Tally {
        int negative;
        int zero;
        int pairs;
        long exponent;
        double logarithms;
        double angle;

        <V> void add(Multifrontal<V> factors, Front<V> front, int[] columnOfRow) {
            for (int k = 0; k < front.eliminated(); k++) {
                int row = front.ids(0)[k];
                int column = front.ids(1)[k];
                columnOfRow[factors.symbolic().original(0)[row]] =
                        factors.symbolic().original(1)[column];
                exponent -= Math.getExponent(factors.scaling().factors(0)[row])
                        + Math.getExponent(factors.scaling().factors(1)[column]);
                if (!(front.d() instanceof ComplexDiagonal complex) || factors.isHermitian()) {
                    add(eigenvalue(front.d(), k));
                } else if (complex.coupling(k - 1) == 0) {
                    add(complex.product(k).modulus());
                    angle = wrapped(angle + complex.product(k).argument());
                }
                pairs += front.d().coupling(k) == 0 ? 0 : 1;
            }
        }

        void add(double pivot) {
            negative += pivot < 0 ? 1 : 0;
            zero += pivot == 0 ? 1 : 0;
            logarithms += Math.log(Math.abs(pivot));
        }
    }
}
