package org.krylane.auto;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Diagonals;
import org.krylane.kernels.matrix.Grid;
import org.krylane.operator.ConstantNullSpace;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.MatrixProperties;
import org.krylane.operator.Nodes;
import org.krylane.operator.SystemMatrix;
import org.krylane.prepared.PreparedSystem;
import org.krylane.scaling.Equilibration;

/**
 * What the set-up has found out about a matrix, for a user to read. The structure and the diagonal are those of the
 * working matrix, by which {@code auto} chooses.
 *
 * @param entries 0 for a matrix-free operator
 * @param properties null for a matrix-free operator
 */
public record MatrixFindings(
        long rows,
        long entries,
        boolean symmetric,
        String structure,
        @Nullable MatrixProperties properties,
        String scaling,
        int nullSpaceDimension) {
    /** All ranks call this together. */
    public static MatrixFindings of(PreparedSystem system) {
        ConstantNullSpace nullSpace = system.nullSpace();
        LinearSystem given = system.given();
        if (!(system.working() instanceof SystemMatrix working)) {
            return new MatrixFindings(
                    given.globalSize(), 0, given.isSymmetric(), "unknown", null, scalingOf(system), 0);
        }
        SystemMatrix a = given.matrix("findings");
        String structure = structureOf(system.isRenumbered() ? a : working.realGuide());
        return new MatrixFindings(
                a.globalSize() / a.parts(),
                a.rows().globalNonzeros() / a.parts() / a.parts(),
                a.isComplex() ? a.isComplexSymmetric() : a.isSymmetric(),
                !a.isComplex() ? structure : (a.isSymmetric() ? "Hermitian; " : "complex; ") + structure,
                working.realGuide().properties(),
                scalingOf(system),
                nullSpace == null ? 0 : nullSpace.dimension() / a.parts());
    }

    /** The most telling structure of a matrix, in words for the user. */
    private static String structureOf(SystemMatrix a) {
        if (Planner.isSaddlePoint(a)) {
            return "a saddle-point system";
        }
        Nodes nodes = a.nodes();
        if (nodes.size() > 1) {
            return "nodes of " + nodes.size() + " unknowns" + (nodes.byComponent() ? ", numbered by component" : "");
        }
        Grid grid = a.structure().grid();
        Diagonals diagonals = a.structure().mostDiagonals();
        String where =
                a.ranks().areSeveral() ? " in the rows of rank " + a.ranks().rank() : "";
        if (grid != null) {
            return "a " + grid + " grid" + where;
        }
        Grid near = a.structure().nearGrid();
        if (near != null) {
            int others = diagonals == null ? 0 : diagonals.strays().count();
            return "a " + near + " grid with " + (others > 0 ? others + " other entries" : "more than face neighbours")
                    + where;
        }
        return diagonals == null
                ? "none found" + where
                : diagonals.count() + (diagonals.count() == 1 ? " diagonal" : " diagonals") + where;
    }

    private static String scalingOf(PreparedSystem system) {
        List<String> steps = new ArrayList<>();
        double unit = system.given().context().unit();
        if (unit < 0) {
            steps.add("negated");
        }
        if (Math.abs(unit) != 1) {
            steps.add("multiplied by 2^" + Math.getExponent(unit));
        }
        Equilibration scaling = system.scaling();
        if (scaling != null) {
            steps.add(scaling.describe(system.given().ranks()));
        }
        return steps.isEmpty() ? "none" : String.join("; ", steps);
    }
}
