package org.krylane.engine;

import java.util.Arrays;
import org.krylane.auto.FallbackSequence;
import org.krylane.kernels.checked.Checks;
import org.krylane.krylov.Iteration;
import org.krylane.krylov.Monitor;
import org.krylane.operator.ConstantNullSpace;
import org.krylane.prepared.PreparedSystem;
import org.krylane.ranks.RowBlock;

/**
 * The working system's equation for some rows of a residual, scaled to a norm near 1. A method that solves it sees
 * neither the units of the caller's system nor the rows that are left out, however large they are.
 */
final class Correction {
    /** The rows whose residual is to be corrected. */
    final boolean[] wanted;

    private final Iterate iterate;
    private final FallbackSequence fallback;

    /** A vector in the caller's numbering: the wanted rows of a residual, and then what their correction adds to x. */
    private final double[] change;

    private final double[] sums = new double[2];
    private double[] rhs = {};
    private double[] d = {};
    private double[] r = {};
    private double factor;
    private double norm;

    Correction(Iterate iterate, FallbackSequence fallback) {
        this.iterate = iterate;
        this.fallback = fallback;
        wanted = new boolean[iterate.x.length];
        change = new double[iterate.x.length];
    }

    /** The answer, in the working units and numbering. */
    double[] answer() {
        return d;
    }

    /** Takes the whole residual of a system that is only renumbered, so that its norm stays what it is. */
    void loadWhole() {
        toWorking(iterate.r);
        factor = 1;
        norm = iterate.norm();
    }

    /** Takes the wanted rows of the residual, and returns the norm of the right-hand side, which is 0 or near 1. */
    double load() {
        select();
        double largest = fallback.system().given().ranks().max(Checks.largest(rhs));
        factor = Math.scalb(1.0, -Math.max(Math.getExponent(largest), Double.MIN_EXPONENT));
        norm = scaled();
        return norm;
    }

    /** The norm that {@link #load} would give now, on the scale of the last one. */
    double left() {
        select();
        return scaled();
    }

    private double scaled() {
        return fallback.system().working().space().combineAndNorm(factor, rhs, 0, rhs, rhs);
    }

    private void select() {
        PreparedSystem system = fallback.system();
        for (int row = 0; row < wanted.length; row++) {
            change[row] = wanted[row] && !system.isFixed(row) ? iterate.r[row] : 0;
        }
        ConstantNullSpace nullSpace = system.nullSpace();
        if (nullSpace != null) { // a part of a residual may be out of reach
            RowBlock a = system.given().matrix("a null space").rows();
            double[] ghosts = a.ghostsOf(iterate.x);
            nullSpace.balance(change, row -> Math.abs(iterate.b[row]) + a.absoluteDot(row, iterate.x, ghosts));
        }
        toWorking(change);
    }

    private void toWorking(double[] residual) {
        int size = fallback.system().working().size();
        if (rhs.length != size) {
            rhs = new double[size];
            d = new double[size];
            r = size == iterate.r.length ? iterate.r : new double[size];
        }
        fallback.system().toWorking(residual, rhs, false);
    }

    /** Solves for the correction, adds it to x, and renews the residual. */
    void apply(Iteration iteration, Monitor monitor) {
        PreparedSystem system = fallback.system();
        system.working().space().zero(d);
        system.working().space().copy(rhs, r);
        iteration.run(rhs, d, r, norm, monitor);
        system.fromWorking(d, change, false);
        iterate.space.axpy(1 / factor, change, iterate.x);
        system.fixValues(iterate.b, iterate.x);
        iterate.measure();
    }

    /** The terms of the last correction in the wanted rows, as a share of those of x. */
    double share() {
        RowBlock a = fallback.system().given().matrix("refinement").rows();
        double[] ghostChange = a.ghostsOf(change);
        double[] ghostX = a.ghostsOf(iterate.x);
        Arrays.fill(sums, 0);
        for (int row = 0; row < wanted.length; row++) {
            sums[0] += wanted[row] ? a.absoluteDot(row, change, ghostChange) / factor : 0;
            sums[1] += wanted[row] ? a.absoluteDot(row, iterate.x, ghostX) : 0;
        }
        a.ranks().sum(sums, sums.length);
        return sums[0] / sums[1];
    }
}
