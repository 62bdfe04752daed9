package org.krylane.engine;

import org.krylane.accuracy.Judge;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.vector.Space;
import org.krylane.operator.LinearSystem;

/** The answer so far, which the judge has always seen, and one earlier answer to go back to. */
final class Iterate {
    final double[] b;
    final double[] x;

    /** b - A x as last measured. A method may use it as workspace. */
    final double[] r;

    final Space space;
    private final double[] saved;
    private Judge judge;
    private boolean zero;
    private boolean savedZero;

    Iterate(LinearSystem given) {
        judge = new Judge(given);
        space = given.space();
        double[][] vectors = space.newVectors(4);
        b = vectors[0];
        x = vectors[1];
        r = vectors[2];
        saved = vectors[3];
    }

    Judge judge() {
        return judge;
    }

    /** Takes the caller's system with new values, which may be in the old storage. */
    void follow(LinearSystem given) {
        judge = given == judge.system() ? judge : new Judge(given);
        judge.forget();
    }

    /** The norm of the residual. */
    double norm() {
        return judge.norm();
    }

    boolean isZero() {
        return zero;
    }

    /** Renews the residual after x has changed, and returns its norm. */
    double measure() {
        zero = false;
        return judge.measure(b, x, r);
    }

    /** The same after a refinement, which may have passed x. */
    void measure(boolean passed) {
        zero = false;
        if (passed) {
            judge.measureRefined(b, x, r);
        } else {
            measure();
        }
    }

    void clear() {
        zero = true;
        judge.measureZero(b, x, r);
    }

    /** Says that x is about to change. */
    void save() {
        savedZero = zero;
        if (!zero) {
            space.copy(x, saved);
        }
    }

    /** Goes back to the x that was saved. */
    void restore() {
        if (savedZero) {
            clear();
        } else {
            space.copy(saved, x);
            measure();
        }
    }

    boolean isFinite() {
        return judge.system().ranks().all(Double.isFinite(norm() + Checks.largest(x)));
    }
}
