package org.krylane.multigrid;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.matrix.GridMatrix;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.tridiagonal.Columns;
import org.krylane.kernels.vector.Space;
import org.krylane.operator.Composite;
import org.krylane.operator.Operator;

/**
 * Multigrid for a symmetric five-point matrix whose anisotropy or jumps defeat boxes, after Schaffer (1998). Whole
 * columns are solved exactly, and only x is coarsened, so no direction of strong coupling is missed. The even columns
 * are eliminated as in cyclic reduction, and their Schur complement is lumped to five points again.
 */
final class Semicoarsening {
    private final int columns;
    private final Grid padded;
    private final Space space;
    private final Columns[] halves = new Columns[2];
    private final double[][] b = new double[2][];
    private final double[][] x = new double[2][];
    private final double[] zeros;
    private final double[] work;
    private final @Nullable Semicoarsening coarse;

    /** A matrix by its weights to the east and upwards, and its row sums, in rows of the given length. */
    private record Weights(int columns, int rows, int length, double[] east, double[] up, double[] sink) {}

    /** The cells of one parity. */
    private record Half(double[] west, double[] east, double[] up, double[] sink) {}

    /** {@code centre} is the finest level's own diagonal, which also serves its isolated cells. */
    private Semicoarsening(Team team, Weights a, double @Nullable [] centre) {
        columns = a.columns;
        padded = Columns.padded(columns, a.rows);
        space = new Space(team, padded.cells());
        Half[] parts = new Half[2];
        for (int parity = 0; parity < 2; parity++) {
            Half half = new Half(
                    take(a.east, a.length, parity - 1),
                    take(a.east, a.length, parity),
                    take(a.up, a.length, parity),
                    take(a.sink, a.length, parity));
            parts[parity] = half;
            halves[parity] = new Columns(
                    team,
                    padded,
                    parity,
                    half.west,
                    half.east,
                    half.up,
                    centre == null ? diagonalOf(half) : take(centre, a.length, parity));
            b[parity] = space.newVector();
            x[parity] = space.newVector();
        }
        zeros = space.newVector();
        work = space.newVector();
        coarse = columns < 2 ? null : new Semicoarsening(team, eliminate(parts[0], parts[1]), null);
    }

    static Operator of(Team team, GridMatrix a, GridSurvey survey) {
        Grid grid = a.grid();
        double[][] weights = new double[3][grid.cells()];
        for (int cell = 0; cell < grid.cells(); cell++) {
            weights[0][cell] = -a.next(0, cell);
            weights[1][cell] = -a.next(1, cell);
            weights[2][cell] = Math.max(survey.excess(cell), 0);
        }
        Semicoarsening top = new Semicoarsening(
                team, new Weights(grid.nx(), grid.ny(), grid.nx(), weights[0], weights[1], weights[2]), a.centre());
        return Composite.of((r, z) -> top.cycle(r, z, grid.nx(), false), true);
    }

    /** Every second column from {@code first} on, where column -1 holds zeros. */
    private double[] take(double[] whole, int length, int first) {
        double[] half = space.newVector();
        int count = (columns - Math.max(first, 0) + 1) / 2;
        for (int y = 0; y < padded.ny(); y++) {
            for (int k = first < 0 ? 1 : 0; k < count; k++) {
                half[y * padded.nx() + k] = whole[y * length + first + 2 * k];
            }
        }
        return half;
    }

    private double[] diagonalOf(Half half) {
        double[] diagonal = space.newVector();
        for (int i = 0; i < diagonal.length; i++) {
            diagonal[i] = half.west[i]
                    + half.east[i]
                    + half.up[i]
                    + (i < padded.nx() ? 0 : half.up[i - padded.nx()])
                    + half.sink[i];
        }
        return diagonal;
    }

    /** An even column follows its two neighbours by the shares that a unit value in each would give it. */
    private Weights eliminate(Half even, Half odd) {
        double[] left = x[0];
        double[] right = x[1];
        double[] lost = work;
        halves[0].solve(even.west, left);
        halves[0].solve(even.east, right);
        halves[0].solve(even.sink, lost);
        int length = padded.nx();
        Weights a = new Weights(columns / 2, padded.ny(), length, space.newVector(), odd.up.clone(), space.newVector());
        for (int i = 0; i < padded.cells() - 1; i++) {
            int next = i + 1; // the even column to the east; i is the one to the west
            a.east[i] = (even.west[next] * right[next] + even.east[next] * left[next]) / 2;
            a.sink[i] = odd.sink[i] + even.east[i] * lost[i] + even.west[next] * lost[next];
            if (next + length < padded.cells()) {
                a.up[i] += even.up[i] * (right[i] * (1 - lost[i]) + right[i + length] * (1 - lost[i + length])) / 2;
                a.up[i] += even.up[next]
                        * (left[next] * (1 - lost[next]) + left[next + length] * (1 - lost[next + length]))
                        / 2;
            }
        }
        return a;
    }

    /**
     * Odd columns, even columns, the coarse correction, and back. It writes or adds to z, in rows of the given length.
     */
    private void cycle(double[] r, double[] z, int length, boolean add) {
        for (int y = 0; y < padded.ny(); y++) {
            split(r, y * length, y * padded.nx());
        }
        halves[1].solve(b[1], x[1]);
        relax(0);
        if (coarse != null) {
            halves[1].inflow(zeros, x[0], work); // the odd columns' residual, since they were solved with none
            coarse.cycle(work, x[1], padded.nx(), true);
            relax(0);
            relax(1);
        }
        for (int y = 0; y < padded.ny(); y++) {
            merge(z, y * length, y * padded.nx(), add);
        }
    }

    private void relax(int parity) {
        halves[parity].inflow(b[parity], x[1 - parity], x[parity]);
        halves[parity].solve(x[parity], x[parity]);
    }

    private void split(double[] whole, int from, int to) {
        double[] even = b[0];
        double[] odd = b[1];
        for (int k = 0; k < columns / 2; k++) {
            even[to + k] = whole[from + 2 * k];
            odd[to + k] = whole[from + 2 * k + 1];
        }
        if (columns % 2 == 1) {
            even[to + columns / 2] = whole[from + columns - 1];
        }
    }

    private void merge(double[] whole, int to, int from, boolean add) {
        double[] even = x[0];
        double[] odd = x[1];
        if (!add) {
            Arrays.fill(whole, to, to + columns, 0);
        }
        for (int k = 0; k < columns / 2; k++) {
            whole[to + 2 * k] += even[from + k];
            whole[to + 2 * k + 1] += odd[from + k];
        }
        if (columns % 2 == 1) {
            whole[to + columns - 1] += even[from + columns / 2];
        }
    }
}
