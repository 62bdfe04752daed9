package org.krylane.eigen;

import java.util.Arrays;
import java.util.List;
import org.krylane.kernels.dense.SymmetricEigen;
import org.krylane.kernels.vector.Space;
import org.krylane.operator.Probes;

/**
 * Looks for a negative eigenvalue of M where no factorisation can be afforded, by plain Lanczos steps with its diagonal
 * scaled to ones. It may miss one that is within a thousandth of the largest from zero.
 */
final class MassProbe {
    private static final int STEPS = 40;

    private MassProbe() {}

    /** Refuses M if a Ritz value is negative. */
    static void check(Pencil pencil) {
        if (pencil.mass.isDominant()) {
            return;
        }
        Space space = pencil.space;
        Scales scales = pencil.scales;
        double[] unit = space.newVector();
        Arrays.setAll(unit, row -> scales == null ? 1 : 1 / Math.sqrt(scales.lenientMass(row)));
        double[] q = Probes.random(space.size(), 0);
        double[] previous = space.newVector();
        double[] scaled = space.newVector();
        double[] w = space.newVector();
        double[][] t = new double[STEPS][STEPS + 1];
        space.scale(1 / space.norm(q), q, q);
        int steps = 0;
        for (double beta = 0; steps < STEPS; ) {
            space.multiply(unit, q, scaled);
            pencil.mass.multiply(List.of(scaled), List.of(w));
            space.multiply(unit, w, scaled);
            double alpha = space.dot(scaled, q);
            space.combine(1, scaled, -alpha, q, -beta, previous, w);
            beta = space.norm(w);
            t[steps][steps] = alpha;
            t[steps][steps + 1] = beta;
            steps++;
            if (!(beta > Mass.ROUGH * Math.abs(alpha))) {
                break;
            }
            space.copy(q, previous);
            space.scale(1 / beta, w, q);
        }
        double[] values = SymmetricEigen.of(t, steps).values();
        if (values[0] < -Mass.ROUGH * Math.abs(values[steps - 1])) {
            throw Mass.indefinite("x' M x is negative for some x");
        }
    }
}
