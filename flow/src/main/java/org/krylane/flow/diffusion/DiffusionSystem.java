package org.krylane.flow.diffusion;

import java.util.Arrays;
import org.krylane.flow.cells.PoreCells;
import org.krylane.flow.cells.PoreGrid;
import org.krylane.flow.cells.Voxel;
import org.krylane.kernels.cells.CellGraph;
import org.krylane.kernels.cells.CellMatrix;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.team.Team;
import org.krylane.operator.Operator;
import org.krylane.ranks.Ranks;

/**
 * The finite volumes of steady diffusion on one rank, A c = b, with the voxel's volume and its edge along x as units.
 * Two pores that share a face across the axis d are linked by the weight 1 / a_d^2, where a is the voxel's aspect. An
 * end face is half as far away, and so has twice that weight.
 */
final class DiffusionSystem {
    private static final int LENGTH = CellMatrix.HEADER + CellGraph.SIDES;

    // A row's kind has a bit for each side on which there is a pore, and then these two.
    private static final int INLET = 1 << CellGraph.SIDES;
    private static final int OUTLET = 2 * INLET;
    private static final int KINDS = 2 * OUTLET;

    final PoreCells cells;
    final Voxel voxel;
    final int axis;
    private final Team team;
    private final double[] weights = new double[3];
    private final double[] diagonals = new double[KINDS * LENGTH];

    DiffusionSystem(Team team, Ranks ranks, PoreGrid pores, Voxel voxel, int axis) {
        this.team = team;
        this.voxel = voxel;
        this.axis = axis;
        Arrays.setAll(weights, d -> 1 / (voxel.aspect()[d] * voxel.aspect()[d]));
        for (int kind = 0; kind < KINDS; kind++) {
            diagonals[kind * LENGTH] = 2 * weights[axis] * Integer.bitCount(kind & (INLET | OUTLET));
            for (int side = 0; side < CellGraph.SIDES; side++) {
                diagonals[kind * LENGTH] += (kind >> side & 1) * weights[side / 2];
            }
        }
        cells = PoreCells.of(team, ranks, pores, (place, position) -> LENGTH * kindOf(pores, place, position[axis]));
    }

    private int kindOf(PoreGrid pores, long place, int position) {
        int kind = (position == 0 ? INLET : 0) | (position == pores.grid.length(axis) - 1 ? OUTLET : 0);
        for (int d = 0; d < 3; d++) {
            kind |= pores.isFluid(place - pores.stride(d)) ? 1 << (2 * d) : 0;
            kind |= pores.isFluid(place + pores.stride(d)) ? 2 << (2 * d) : 0;
        }
        return kind;
    }

    Grid grid() {
        return cells.pores().grid;
    }

    Ranks ranks() {
        return cells.level().ranks;
    }

    int size() {
        return cells.level().graph.places();
    }

    /** Writes b, and the first guess of a concentration that falls evenly. */
    void start(double[] b, double[] x) {
        double length = grid().length(axis);
        cells.forEachRow((row, place, position) -> {
            b[row] = position[axis] == 0 ? 2 * weights[axis] : 0;
            x[row] = 1 - (position[axis] + 0.5) / length;
        });
    }

    /** What would pass if the box were all pore. */
    double openRate() {
        double length = grid().length(axis);
        return weights[axis] * grid().cells() / (length * length);
    }

    /** A bound on the 2-norm of A. */
    double norm() {
        return 4 * (weights[0] + weights[1] + weights[2]);
    }

    /** A in floats, for the multigrid. Its diagonal is rounded up, so that it stays definite. */
    CellMatrix rounded() {
        float[] table = new float[diagonals.length];
        for (int at = LENGTH; at < table.length; at += LENGTH) {
            float diagonal = (float) diagonals[at];
            table[at + 1] = diagonal < diagonals[at] ? Math.nextUp(diagonal) : diagonal;
            table[at] = 1 / table[at + 1];
            for (int side = 0; side < CellGraph.SIDES; side++) {
                float weight = (float) weights[side / 2];
                int linked = (at / LENGTH) >> side & 1;
                table[at + CellMatrix.HEADER + side] =
                        linked * (weight > weights[side / 2] ? Math.nextDown(weight) : weight);
            }
        }
        return new CellMatrix(cells.level().graph, 1, cells.kinds(), table);
    }

    Operator operator() {
        return cells.operator(team, 1, 12, this::multiply, true);
    }

    /** A side with no pore points to the place that stays zero. */
    private void multiply(double[] x, double[] y, int from, int to) {
        int[] n = cells.level().graph.neighbour();
        int[] kinds = cells.kinds();
        double wx = weights[0];
        double wy = weights[1];
        double wz = weights[2];
        for (int row = from; row < to; row++) {
            int k = CellGraph.SIDES * row;
            y[row] = diagonals[kinds[row]] * x[row]
                    - wx * (x[n[k]] + x[n[k + 1]])
                    - wy * (x[n[k + 2]] + x[n[k + 3]])
                    - wz * (x[n[k + 4]] + x[n[k + 5]]);
        }
    }
}
