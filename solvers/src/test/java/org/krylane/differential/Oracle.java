package org.krylane.differential;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.krylane.Inertia;
import org.krylane.SparseMatrix;

/** The truth about a small matrix, from its exact rank and from dense elimination in double-double. */
final class Oracle {
    /** The optimally scaled condition up to which doubles must give an answer. It leaves six digits to spare. */
    static final double MODERATE = 1e10;

    /** Of the 31 digits, an inverse of this size leaves ten. */
    private static final double RESOLVED = 1e20;

    /** Beyond this inverse, in natural units, an answer in extreme units may overflow. */
    private static final double IN_RANGE = 1e40;

    /** Up to this condition on its range, a singular matrix is far from any of lower rank. */
    private static final double CLEAR_RANK = 1e4;

    /** How much can be asked of a solver. */
    enum Verdict {
        /** Regular, with a moderate condition. */
        REGULAR,
        /** Regular, but so that rounding may hide it. */
        ILL_CONDITIONED,
        /** Regular, but beyond the oracle too. */
        UNRESOLVED,
        /** Exactly singular, and its rank is plain to see in doubles. */
        SINGULAR,
        /** Exactly singular, and perhaps near a matrix of still lower rank. */
        SINGULAR_OF_UNCLEAR_RANK
    }

    private final Rows a;
    private final Units units;
    private final boolean symmetric;
    private final Equilibration scaling;
    private final Tableau tableau;
    private final boolean transposed;
    private final double[][] magnitudes;
    private final double condition;
    private final Verdict verdict;

    Oracle(SparseMatrix matrix, Units units) {
        this.units = units;
        a = new Rows(matrix);
        transposed = false;
        double[][] dense = a.dense();
        int n = dense.length;
        int rank = ExactRank.of(dense);
        symmetric =
                IntStream.range(0, n).allMatch(i -> IntStream.range(0, i).allMatch(j -> dense[i][j] == dense[j][i]));
        Equilibration natural = Equilibration.undoing(units);
        Equilibration best = rank < n ? natural : natural.matched(dense);
        scaling = symmetric ? best.symmetric() : best;
        double[][] scaled = scaling.applyTo(dense);
        double largest = Arrays.stream(scaled).mapToDouble(Rows::largest).max().orElse(0);
        tableau = new Tableau(scaled, rank, symmetric);
        magnitudes = rank < n ? new double[0][] : inverseMagnitudes();
        if (rank < n) {
            condition = Double.POSITIVE_INFINITY;
            boolean clear = Math.max(1, largest) * tableau.largest() <= CLEAR_RANK;
            verdict = clear ? Verdict.SINGULAR : Verdict.SINGULAR_OF_UNCLEAR_RANK;
        } else if (tableau.largest() <= RESOLVED && units.size(absoluteInverseTimes(units.row())) <= IN_RANGE) {
            condition = perronRoot();
            verdict = condition < MODERATE ? Verdict.REGULAR : Verdict.ILL_CONDITIONED;
        } else {
            condition = Double.NaN;
            verdict = Verdict.UNRESOLVED;
        }
    }

    private Oracle(Oracle of, SparseMatrix transpose) {
        a = new Rows(transpose);
        units = of.units.transposed();
        symmetric = of.symmetric;
        scaling = of.scaling;
        tableau = of.tableau;
        transposed = !of.transposed;
        condition = of.condition;
        verdict = of.verdict;
        magnitudes = isSingular() ? of.magnitudes : inverseMagnitudes();
    }

    /** Returns the oracle of the transpose, without a second elimination. */
    Oracle transposed(SparseMatrix transpose) {
        return new Oracle(this, transpose);
    }

    Rows rows() {
        return a;
    }

    Units units() {
        return units;
    }

    Verdict verdict() {
        return verdict;
    }

    boolean isSymmetric() {
        return symmetric;
    }

    boolean isSingular() {
        return verdict == Verdict.SINGULAR || verdict == Verdict.SINGULAR_OF_UNCLEAR_RANK;
    }

    /**
     * Returns an upper bound of the spectral radius of |A^-1| |A|, which is the least condition number that any scaling
     * gives (Bauer 1963). No relative change of the entries below its reciprocal makes the matrix singular.
     */
    double condition() {
        return condition;
    }

    double logDeterminant() {
        return tableau.logDeterminant() - scaling.logDeterminant();
    }

    int determinantSign() {
        return tableau.determinantSign();
    }

    Inertia inertia() {
        return tableau.inertia();
    }

    /** Returns the solution, if there is one and its residual shows that it has four more digits than doubles. */
    Optional<double[]> solve(double[] b) {
        if (isSingular() || verdict == Verdict.UNRESOLVED) {
            return Optional.empty();
        }
        DoubleDouble[] x = new DoubleDouble[b.length];
        Arrays.fill(x, DoubleDouble.ZERO);
        DoubleDouble[] r = a.residual(b, x);
        for (int pass = 0; pass < 4; pass++) {
            for (int i = 0; i < x.length; i++) {
                for (int j = 0; j < x.length; j++) {
                    x[i] = magnitudes[i][j] == 0
                            ? x[i]
                            : x[i].plus(inverse(i, j).times(r[j]));
                }
            }
            r = a.residual(b, x);
            double[] answer = Rows.rounded(x);
            if (units.size(absoluteInverseTimes(Rows.rounded(r))) <= 1e-20 * sensitivity(b, answer)) {
                return Optional.of(answer);
            }
        }
        return Optional.empty();
    }

    /**
     * Returns the size of |A^-1| (|A| |x| + |b|) in natural units: how far x can move for each unit of relative change
     * in A and b. Divided by the size of x, it is the condition number of Skeel (1979).
     */
    double sensitivity(double[] b, double[] x) {
        return units.size(absoluteInverseTimes(a.terms(b, x)));
    }

    /**
     * Returns a residual that no x can avoid, relative to b and in natural units. Since y' r = y' b for a left null
     * vector y, some row's residual is at least |y' b| over the 1-norm of y.
     */
    double inconsistency(double[] b) {
        int[] exponent = transposed ? scaling.column() : scaling.row();
        double[] natural = IntStream.range(0, b.length)
                .mapToDouble(i -> Math.scalb(b[i], exponent[i]))
                .toArray();
        double worst = 0;
        for (double[] y : transposed ? tableau.rightNullVectors() : tableau.leftNullVectors()) {
            double product = IntStream.range(0, y.length)
                    .mapToDouble(i -> y[i] * natural[i])
                    .sum();
            worst = Math.max(
                    worst, Math.abs(product) / Arrays.stream(y).map(Math::abs).sum());
        }
        return worst / Rows.largest(natural);
    }

    DoubleDouble inverse(int row, int column) {
        int i = transposed ? column : row;
        int j = transposed ? row : column;
        return tableau.inverse(i, j).timesTwoTo(scaling.column()[i] + scaling.row()[j]);
    }

    private double[][] inverseMagnitudes() {
        double[][] result = new double[a.size()][a.size()];
        for (int i = 0; i < result.length; i++) {
            for (int j = 0; j < result.length; j++) {
                result[i][j] = Math.abs(inverse(i, j).high());
            }
        }
        return result;
    }

    private double[] absoluteInverseTimes(double[] v) {
        double[] product = new double[v.length];
        for (int i = 0; i < v.length; i++) {
            for (int j = 0; j < v.length; j++) {
                product[i] += magnitudes[i][j] * Math.abs(v[j]);
            }
        }
        return product;
    }

    /** For any positive v, the largest ratio of (B v) to v bounds B's radius. The power method tightens it. */
    private double perronRoot() {
        double[] zero = new double[a.size()];
        double[] v = Arrays.stream(scaling.column())
                .mapToDouble(e -> Math.scalb(1.0, e))
                .toArray();
        double bound = Double.POSITIVE_INFINITY;
        for (int pass = 0; pass < 24; pass++) {
            double[] next = absoluteInverseTimes(a.terms(zero, v));
            double ratio = IntStream.range(0, v.length)
                    .mapToDouble(i -> next[i] / v[i])
                    .max()
                    .orElse(1);
            bound = ratio < bound ? ratio : bound;
            Arrays.setAll(v, i -> next[i] / ratio);
        }
        return bound;
    }
}
