package org.krylane.precond;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.matrix.GridMatrix;
import org.krylane.kernels.tridiagonal.Tridiagonals;
import org.krylane.operator.DiagonalOperator;
import org.krylane.operator.Operator;
import org.krylane.operator.Problem;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.Recipe;
import org.krylane.recipe.Settings;

/** Symmetric zebra line relaxation: every second line of a grid is solved exactly, then the others, then the first. */
public final class ZebraLines implements Operator {
    public static final Parameter<String> AXIS = Parameter.choice(
            "axis", List.of("auto", "x", "y", "z"), "the direction of the lines; auto takes the most strongly coupled");
    public static final Recipe<PreconditionerFactory> RECIPE =
            Recipe.of("lines", "zebra line relaxation, for five- and seven-point grids", ZebraLines::setUp, AXIS);

    private final Problem problem;
    private final Tridiagonals even;
    private final Tridiagonals odd;
    private final double[] work;

    private ZebraLines(Problem problem, GridMatrix a, int axis) {
        this.problem = problem;
        even = linesOf(a, axis, 0);
        odd = linesOf(a, axis, 1);
        work = problem.space().newVector();
    }

    private static Operator setUp(Problem problem, Settings settings) {
        double[] diagonal = problem.nonzeroDiagonal("lines");
        GridMatrix a = problem.gridMatrix();
        if (a == null && problem.matrix("lines").nonzeros() == diagonal.length) {
            return new DiagonalOperator(problem.space(), Jacobi.invert(diagonal));
        }
        if (a == null) {
            throw new IllegalArgumentException("lines needs a five- or seven-point matrix on a box");
        }
        int named = "xyz".indexOf(settings.get(AXIS));
        Comparator<Integer> byStrength = Comparator.comparingDouble(
                axis -> Arrays.stream(a.above()[axis]).map(Math::abs).sum());
        return new ZebraLines(problem, a, named >= 0 ? named : Collections.max(List.of(0, 1, 2), byStrength));
    }

    private Tridiagonals linesOf(GridMatrix a, int axis, int parity) {
        Grid grid = a.grid();
        double[] diagonal = new double[grid.cells()];
        Arrays.setAll(diagonal, cell -> {
            int across = grid.coordinate(cell, (axis + 1) % 3) + grid.coordinate(cell, (axis + 2) % 3);
            return across % 2 == parity ? a.centre()[cell] : 0;
        });
        return new Tridiagonals(problem.team(), grid, axis, a.below()[axis], diagonal, a.above()[axis]);
    }

    @Override
    public void apply(double[] r, double[] z) {
        even.solve(r, z);
        relax(odd, r, z);
        relax(even, r, z);
    }

    private void relax(Tridiagonals lines, double[] r, double[] z) {
        problem.operator().residual(problem.space(), r, z, work);
        lines.solve(work, work);
        problem.space().axpy(1, work, z);
    }

    @Override
    public boolean isSymmetric() {
        return problem.isSymmetric();
    }
}
