package org.krylane.flow.stokes;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.krylane.flow.cells.CellLevel;
import org.krylane.flow.cells.PoreCells;
import org.krylane.flow.cells.PoreGrid;
import org.krylane.flow.cells.Voxel;
import org.krylane.kernels.cells.CellGraph;
import org.krylane.kernels.cells.CellMatrix;
import org.krylane.kernels.cells.StokesRows;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;
import org.krylane.operator.Operator;
import org.krylane.ranks.DistributedCsr;
import org.krylane.ranks.Ranks;
import org.krylane.ranks.RowBlock;
import org.krylane.ranks.Span;

/**
 * The discrete Stokes problem on one rank, in units of the voxel and the viscosity, on the staggered grid of Harlow and
 * Welch (1965):
 *
 * <pre>
 * A u + B' p = f
 * B u        = g
 * </pre>
 *
 * <p>A is minus the seven-point Laplacian plus the inertia of a backward Euler step, B' is the gradient, and B is minus
 * the divergence. A vector has four values for each place of the cell graph, and is zero wherever there is no unknown.
 */
final class StokesSystem {
    final PoreCells cells;
    final PoreGrid pores;
    final CellLevel level;
    final CellMatrix velocity;
    final Voxel voxel;
    final double inertia;

    private final Team team;
    private final Stencils stencils;

    StokesSystem(Team team, Ranks ranks, PoreGrid pores, Voxel voxel, double inertia) {
        this.voxel = voxel;
        this.team = team;
        this.pores = pores;
        this.inertia = inertia;
        stencils = new Stencils(pores, voxel, inertia);
        cells = PoreCells.of(team, ranks, pores, stencils::at);
        level = cells.level();
        velocity = new CellMatrix(level.graph, 4, cells.kinds(), stencils.rounded());
    }

    int rows() {
        return level.graph.rows();
    }

    int size() {
        return 4 * level.graph.places();
    }

    /** The share of a cell that belongs to the unknown at an index, which is 0 if there is none. */
    double volume(int index) {
        return Stencils.volume(velocity.at()[index / 4], index % 4);
    }

    /** The entry of A's diagonal that is due to inertia. */
    double mass(int index) {
        return inertia * volume(index) * Stencils.weight(voxel, index % 4, 0);
    }

    /** A bound on the 2-norm of A. */
    double norm() {
        return stencils.norm();
    }

    /** The whole operator, with its mass equations multiplied by a weight. At 0, and for zero pressures, it is A. */
    Operator operator(double massWeight) {
        StokesRows matrix = new StokesRows(level.graph, velocity.at(), stencils.exact(massWeight));
        return cells.operator(team, 4, 20, matrix::multiply, massWeight == 0);
    }

    /** [A B'; B 0] on this rank's given unknowns, which are numbered rank after rank. All ranks call this together. */
    RowBlock assemble(int[] unknowns) {
        long[] firsts = level.ranks.firsts(unknowns.length);
        Span mine = new Span(firsts[level.ranks.rank()], firsts[level.ranks.rank() + 1]);
        double[] number = new double[size()];
        Arrays.fill(number, -1);
        for (int i = 0; i < unknowns.length; i++) {
            number[unknowns[i]] = (double) (mine.first() + i);
        }
        cells.ghosts(4).accept(number);
        long[] ghosts = RowBlock.distinct(Arrays.stream(number, 4 * rows(), number.length)
                .mapToLong(global -> (long) global)
                .filter(global -> global >= 0 && !mine.contains(global))
                .toArray());
        int own = unknowns.length;
        int[] column = Arrays.stream(number)
                .mapToLong(global -> (long) global)
                .mapToInt(global -> global < 0
                        ? -1
                        : mine.contains(global)
                                ? (int) (global - mine.first())
                                : own + Arrays.binarySearch(ghosts, global))
                .toArray();
        return new DistributedCsr(level.ranks, rowsOf(unknowns, column, own + ghosts.length), firsts, ghosts).square();
    }

    /** {@code column} has the column of each value in a vector, or -1. */
    private Csr rowsOf(int[] unknowns, int[] column, int columns) {
        double[] table = stencils.exact(1);
        return Csr.assemble(team, unknowns.length, columns, 9L * unknowns.length, (i, sum) -> {
            int row = unknowns[i] / 4;
            int lane = unknowns[i] % 4;
            int at = velocity.at()[row];
            Term term = (side, of, value) -> {
                int other = side < 0 ? row : level.graph.neighbour()[CellGraph.SIDES * row + side];
                if (column[4 * other + of] >= 0) {
                    sum.add(column[4 * other + of], value);
                }
            };
            for (int axis = 0; lane == 3 && axis < 3; axis++) {
                term.add(-1, axis, 1);
                term.add(2 * axis + 1, axis, -1);
            }
            if (lane < 3) {
                IntStream.range(0, CellGraph.SIDES)
                        .forEach(side -> term.add(side, lane, -table[at + 4 * (CellMatrix.HEADER + side) + lane]));
                term.add(-1, lane, table[at + 4 + lane]);
                term.add(-1, 3, 1);
                term.add(2 * lane, 3, -1);
            }
        });
    }

    private interface Term {
        /** Adds an entry for a lane of the neighbour on a side, or of the cell itself for -1. */
        void add(int side, int lane, double value);
    }
}
