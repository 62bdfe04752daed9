package org.krylane.scaling;

import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.krylane.graph.Components;
import org.krylane.operator.SystemMatrix;
import org.krylane.ranks.RowBlock;

/**
 * The sets of unknowns that seem to share a unit, and one column factor for each set. Unknowns i and j are in the same
 * set if they are linked both ways, with |a_ij| at most 8 |a_ii| and |a_ji| at most 8 |a_jj|. Use it for coupled
 * systems: one factor for a whole set keeps a smooth error smooth, which multigrid needs, where a factor for each
 * unknown would not.
 */
final class UnitFields {
    /** A link that exceeds a diagonal entry at either end by this factor is one between different units. */
    private static final double ACROSS_UNITS = 8;

    /** A chain of fields that drive one another needs a pass for each. Longer chains are no fields. */
    private static final int MOST_PASSES = 6;

    private final SystemMatrix system;
    private final int[] fieldOf;
    private final int count;
    private final int shared;

    UnitFields(SystemMatrix system) {
        this.system = system;
        double[] diagonal = system.diagonal();
        Components fields = new Components(diagonal.length);
        fields.joinMutual(
                system.rows(),
                false,
                (row, column, entry) -> entry != 0 && Math.abs(entry) <= ACROSS_UNITS * Math.abs(diagonal[row]));
        fieldOf = new int[diagonal.length];
        count = fields.number(system.rows(), fieldOf);
        shared = fields.shared();
    }

    /** The geometric means of some factors, as powers of two. */
    double[] means(IntToDoubleFunction factors) {
        double[] exponents = new double[count];
        double[] members = new double[count];
        for (int j = 0; j < fieldOf.length; j++) {
            exponents[fieldOf[j]] += Math.getExponent(factors.applyAsDouble(j));
            members[fieldOf[j]]++;
        }
        system.ranks().sum(exponents, shared);
        system.ranks().sum(members, shared);
        return ScaleFactors.each(
                fieldOf.length, j -> Math.scalb(1.0, (int) Math.round(exponents[fieldOf[j]] / members[fieldOf[j]])));
    }

    /** Raises each field's factor until no term from another outweighs its diagonal. Returns null if that fails. */
    double @Nullable [] balance() {
        RowBlock block = system.rows();
        double[] diagonal = system.diagonal();
        double[] factors = ScaleFactors.each(count, field -> 1);
        for (int pass = 0; pass < MOST_PASSES; pass++) {
            double[] c = ScaleFactors.each(fieldOf.length, j -> factors[fieldOf[j]]);
            double[] ghosts = block.ghostsOf(c);
            boolean raised = false;
            for (int row = 0; row < c.length; row++) {
                double terms = block.absoluteDot(row, c, ghosts);
                double needed = terms / Math.abs(diagonal[row]);
                if (diagonal[row] != 0 && needed > 2 * ACROSS_UNITS * c[row]) {
                    factors[fieldOf[row]] =
                            Math.max(factors[fieldOf[row]], Math.scalb(ACROSS_UNITS, Math.getExponent(needed)));
                    raised = true;
                }
            }
            system.ranks().max(factors, shared);
            if (!system.ranks().any(raised)) {
                return c;
            }
        }
        return null;
    }
}
