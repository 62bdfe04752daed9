package org.krylane.multigrid.structured;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.matrix.GridMatrix;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.tridiagonal.Columns;
import org.krylane.kernels.vector.Space;
import org.krylane.multigrid.FinestLevel;
import org.krylane.multigrid.Level;
import org.krylane.multigrid.Multigrid;
import org.krylane.operator.LevelSummary;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;

/**
 * A level for a symmetric five-point matrix whose anisotropy or jumps defeat boxes, after Schaffer (1998). Whole
 * columns are solved exactly, and only x is coarsened, so no direction of strong coupling is missed. The even columns
 * are eliminated as in cyclic reduction: with T for a column's own tridiagonal matrix and W and E for its links to each
 * side, it follows its neighbours by the shares T^-1 W 1 and T^-1 E 1. The Schur complement is lumped to five points
 * again.
 */
final class Semicoarsening implements FinestLevel {
    /** A flat grid with fewer columns would be mostly padding. */
    private static final int NARROWEST = 12;

    private final Team team;
    private final int columns;
    private final Grid padded;
    private final Space space;
    private final Columns[] halves = new Columns[2];
    private final double[][] b = new double[2][];
    private final double[][] x = new double[2][];
    private final double[] zeros;
    private final double[] work;
    private @Nullable Semicoarsening coarse;

    /** The matrix, from when it is handed down until the set-up has read it. */
    private @Nullable Weights pending;

    /** Kept from the first renewal on, like the finest level's survey and weights. */
    private @Nullable Workspace kept;

    private @Nullable GridSurvey renewedSurvey;
    private @Nullable Weights renewedWeights;

    /**
     * A matrix by its weights to the east and upwards, and its row sums, in rows of the given length.
     *
     * @param centre the finest level's own diagonal, which also serves its isolated cells
     */
    private record Weights(int length, double[] east, double[] up, double[] sink, double @Nullable [] centre) {}

    /** The cells of one parity. */
    private record Half(double[] west, double[] east, double[] up, double[] sink, double[] diagonal) {}

    /** The arrays that the pass over the values writes. */
    private record Workspace(Half even, Half odd, Weights coarse) {}

    private Semicoarsening(Team team, int columns, int rows, Weights a) {
        this.team = team;
        this.columns = columns;
        padded = Columns.padded(columns, rows);
        space = new Space(team, padded.cells());
        for (int parity = 0; parity < 2; parity++) {
            b[parity] = space.newVector();
            x[parity] = space.newVector();
        }
        zeros = space.newVector();
        work = space.newVector();
        pending = a;
    }

    /** Whether a matrix can be solved by columns, and has jumps or is beyond floats. */
    static boolean isNeeded(GridMatrix a, GridSurvey survey) {
        boolean possible = a.grid().nz() == 1 && a.grid().nx() >= NARROWEST && a.isSymmetric() && survey.isDiffusive();
        return possible && (survey.hasWeakLinks() || !survey.fitsFloats() || !survey.isWellConditioned());
    }

    static Operator of(Team team, GridMatrix a, GridSurvey survey) {
        return new Multigrid(new Semicoarsening(team, a.grid().nx(), a.grid().ny(), weigh(a, survey, null)), true);
    }

    /** The weights of the finest level, in the arrays of older ones if there are any. */
    private static Weights weigh(GridMatrix a, GridSurvey survey, @Nullable Weights old) {
        int cells = a.grid().cells();
        Weights weights = old == null
                ? new Weights(a.grid().nx(), new double[cells], new double[cells], new double[cells], a.centre())
                : new Weights(old.length, old.east, old.up, old.sink, a.centre());
        for (int cell = 0; cell < cells; cell++) {
            weights.east[cell] = -a.next(0, cell);
            weights.up[cell] = -a.next(1, cell);
            weights.sink[cell] = Math.max(survey.excess(cell), 0);
        }
        return weights;
    }

    @Override
    public @Nullable Level coarsen() {
        Workspace arrays = newWorkspace();
        factor(arrays);
        coarse = columns < 2 ? null : new Semicoarsening(team, columns / 2, padded.ny(), arrays.coarse);
        return coarse;
    }

    @Override
    public void assign(SystemMatrix system) {
        GridMatrix a = system.structure().gridMatrix();
        pending = null;
        if (a != null && a.grid().nx() == columns) {
            renewedSurvey = renewedSurvey == null ? new GridSurvey(team, a) : renewedSurvey.repeat(a);
            renewedWeights = weigh(a, renewedSurvey, renewedWeights);
            pending = isNeeded(a, renewedSurvey) ? renewedWeights : null;
        }
    }

    @Override
    public boolean renew() {
        if (pending == null) {
            return false;
        }
        kept = kept == null ? newWorkspace() : kept;
        factor(kept);
        if (coarse != null) {
            coarse.pending = kept.coarse;
        }
        return true;
    }

    private Workspace newWorkspace() {
        double[][] v = space.newVectors(13);
        return new Workspace(
                new Half(v[0], v[1], v[2], v[3], v[4]),
                new Half(v[5], v[6], v[7], v[8], v[9]),
                new Weights(padded.nx(), v[10], v[11], v[12], null));
    }

    /** The pass over the values: factors the columns, and forms the coarse weights. */
    private void factor(Workspace arrays) {
        Weights a = Objects.requireNonNull(pending);
        pending = null;
        for (int parity = 0; parity < 2; parity++) {
            Half half = parity == 0 ? arrays.even : arrays.odd;
            take(a.east, a.length, parity - 1, half.west);
            take(a.east, a.length, parity, half.east);
            take(a.up, a.length, parity, half.up);
            take(a.sink, a.length, parity, half.sink);
            if (a.centre == null) {
                sumDiagonal(half);
            } else {
                take(a.centre, a.length, parity, half.diagonal);
            }
            if (halves[parity] == null) {
                halves[parity] = new Columns(team, padded, parity, half.west, half.east, half.up, half.diagonal);
            } else {
                halves[parity].refill(half.west, half.east, half.up, half.diagonal);
            }
        }
        if (columns > 1) {
            eliminate(arrays.even, arrays.odd, arrays.coarse);
        }
    }

    /** Copies every second column from {@code first} on, where column -1 holds zeros. */
    private void take(double[] whole, int length, int first, double[] half) {
        int count = (columns - Math.max(first, 0) + 1) / 2;
        for (int y = 0; y < padded.ny(); y++) {
            for (int k = first < 0 ? 1 : 0; k < count; k++) {
                half[y * padded.nx() + k] = whole[y * length + first + 2 * k];
            }
        }
    }

    private void sumDiagonal(Half half) {
        for (int i = 0; i < half.diagonal.length; i++) {
            half.diagonal[i] = half.west[i]
                    + half.east[i]
                    + half.up[i]
                    + (i < padded.nx() ? 0 : half.up[i - padded.nx()])
                    + half.sink[i];
        }
    }

    /** An even column follows its two neighbours by the shares that a unit value in each would give it. */
    private void eliminate(Half even, Half odd, Weights a) {
        double[] left = x[0];
        double[] right = x[1];
        double[] lost = work;
        halves[0].solve(even.west, left);
        halves[0].solve(even.east, right);
        halves[0].solve(even.sink, lost);
        int length = padded.nx();
        space.copy(odd.up, a.up);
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
    }

    @Override
    public void load(double[] rhs, double[] unused) {
        load(rhs, columns);
    }

    /** Takes the right-hand side from rows of the given length. */
    private void load(double[] rhs, int length) {
        for (int y = 0; y < padded.ny(); y++) {
            split(rhs, y * length, y * padded.nx());
        }
    }

    @Override
    public void store(double[] z) {
        store(z, columns, false);
    }

    /** Writes or adds the iterate to rows of the given length. */
    private void store(double[] z, int length, boolean add) {
        for (int y = 0; y < padded.ny(); y++) {
            merge(z, y * length, y * padded.nx(), add);
        }
    }

    @Override
    public void presmooth() {
        halves[1].solve(b[1], x[1]);
        relax(0);
    }

    @Override
    public void restrict() {
        halves[1].inflow(zeros, x[0], work); // the odd columns' residual, since they were solved with none
        Objects.requireNonNull(coarse).load(work, padded.nx());
    }

    @Override
    public void prolong() {
        Objects.requireNonNull(coarse).store(x[1], padded.nx(), true);
    }

    @Override
    public void postsmooth() {
        if (coarse != null) {
            relax(0);
            relax(1);
        }
    }

    @Override
    public LevelSummary summary() {
        Grid grid = new Grid(columns, padded.ny(), 1);
        return new LevelSummary(grid + " grid, semicoarsening", grid.cells(), grid.entries());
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
