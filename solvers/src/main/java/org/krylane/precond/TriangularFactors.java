package org.krylane.precond;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.sweep.Sweep;
import org.krylane.kernels.team.Team;
import org.krylane.operator.Operator;
import org.krylane.operator.SplitInverse;
import org.krylane.operator.SystemMatrix;
import org.krylane.precond.Factorisation.Factors;

/**
 * The preconditioner M = (I + L)(D + U), for strict triangles L and U. It is applied by a forward sweep and then a
 * backward one.
 *
 * <p>The sweeps hold all that they need, so a first set-up lets the factorisation go. The first renewal
 * analyses the pattern again and keeps the result.
 */
public final class TriangularFactors implements Operator {
    private final Sweep forward;
    private final Sweep backward;
    private final boolean symmetric;

    /** Null for factors that cannot be renewed. */
    private final @Nullable Function<Csr, Factorisation> analysis;

    private @Nullable Factorisation factorisation;

    /** The pivots, while the factors are those of a {@link SplitInverse}. */
    private double @Nullable [] splitPivots;

    private TriangularFactors(
            Team team, Factors factors, boolean symmetric, @Nullable Function<Csr, Factorisation> analysis) {
        forward = Sweep.deferred(team, factors.lower(), null, true);
        backward = Sweep.deferred(team, factors.upper(), invertPivots(factors), false);
        this.symmetric = symmetric;
        this.analysis = analysis;
    }

    /** Given factors, which cannot be renewed. */
    public static TriangularFactors of(Team team, Csr lower, double[] pivots, Csr upper, boolean symmetric) {
        return new TriangularFactors(team, new Factors(lower, pivots.clone(), upper), symmetric, null);
    }

    /** Analyses a matrix and factors it. */
    static TriangularFactors of(SystemMatrix a, Function<Csr, Factorisation> analysis) {
        Factors factors = analysis.apply(a.csr()).factor(a);
        double[] pivots = factors.areSplit(a.csr()) ? factors.pivots().clone() : null;
        TriangularFactors made = new TriangularFactors(a.team(), factors, a.isSymmetric(), analysis);
        made.splitPivots = pivots;
        return made;
    }

    @Override
    public @Nullable SplitInverse split() {
        return splitPivots == null ? null : new Split(splitPivots, forward, backward);
    }

    private record Split(double[] pivots, Sweep lower, Sweep upper) implements SplitInverse {
        @Override
        public void forward(double[] b, double[] x) {
            lower.solve(b, x);
        }

        @Override
        public void backward(double[] b, double[] x) {
            upper.solve(b, x);
        }
    }

    @Override
    public boolean renew(SystemMatrix a) {
        if (analysis == null) {
            return false;
        }
        if (factorisation == null) {
            factorisation = analysis.apply(a.csr());
        }
        splitPivots = null;
        Factors factors = factorisation.factor(a);
        forward.refill(factors.lower(), null);
        backward.refill(factors.upper(), invertPivots(factors));
        return true;
    }

    private static double[] invertPivots(Factors factors) {
        return Jacobi.invert(factors.pivots(), factors.pivots());
    }

    public Sweep forward() {
        return forward;
    }

    public Sweep backward() {
        return backward;
    }

    @Override
    public void apply(double[] r, double[] z) {
        forward.solve(r, z);
        backward.solve(z, z);
    }

    @Override
    public boolean isSymmetric() {
        return symmetric;
    }
}
