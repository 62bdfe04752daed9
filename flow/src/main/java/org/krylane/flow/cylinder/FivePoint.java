package org.krylane.flow.cylinder;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.krylane.SolveResult;
import org.krylane.Solver;
import org.krylane.SparseMatrix;
import org.krylane.Statistics;
import org.krylane.models.Models;

/** A symmetric five-point system whose values change and whose pattern does not, with its solver. */
final class FivePoint implements AutoCloseable {
    final double[] diagonal;
    /** For each direction, the weight that ties each unknown to the next. */
    final double[][] links;

    final double[] b;

    private final Cylinder.Equation equation;
    private final int width;
    private final SparseMatrix pattern;
    private final int[] rowStart;
    private final int[] columns;
    private final double[] values;
    private @Nullable Solver solver;

    FivePoint(Cylinder.Equation equation, int nx, int ny) {
        this.equation = equation;
        width = nx;
        pattern = Models.matrix("poisson2d:" + nx + "x" + ny);
        rowStart = pattern.rowStart();
        columns = pattern.columnIndices();
        values = pattern.values();
        diagonal = new double[nx * ny];
        links = new double[2][diagonal.length];
        b = new double[diagonal.length];
    }

    /** Takes A x from b, so that the unknown is the change in x and the tolerance is relative to that. */
    void subtract(double[] x) {
        for (int row = 0; row < x.length; row++) {
            b[row] -= diagonal[row] * x[row];
        }
        for (int direction = 0; direction < 2; direction++) {
            int stride = direction == 0 ? 1 : width;
            for (int row = 0; row + stride < x.length; row++) {
                b[row] += links[direction][row] * x[row + stride];
                b[row + stride] += links[direction][row] * x[row];
            }
        }
    }

    /** Solves with the values as they now stand. Only the first call builds a solver. */
    void solve(double[] x, UnaryOperator<Solver.Builder> choices, Cylinder.Observer observer) {
        for (int row = 0; row < diagonal.length; row++) {
            for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
                int column = columns[k];
                values[k] = column == row
                        ? diagonal[row]
                        : -links[Math.abs(column - row) == 1 ? 0 : 1][Math.min(row, column)];
            }
        }
        observer.beforeSolve(equation, pattern, values, b, x);
        if (solver == null) {
            solver = choices.apply(Solver.builder(SparseMatrix.fromCsr(b.length, b.length, rowStart, columns, values)))
                    .build();
        } else {
            solver.update(values);
        }
        SolveResult result = solver.solve(b, x);
        if (!result.converged()) {
            throw new IllegalStateException("the " + equation + " system was not solved: " + result);
        }
    }

    Statistics statistics() {
        if (solver == null) {
            throw new IllegalStateException("no step has been taken");
        }
        return solver.statistics();
    }

    @Override
    public void close() {
        if (solver != null) {
            solver.close();
        }
    }
}
