package org.krylane.flow.cells;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.krylane.flow.vtk.CellData;
import org.krylane.kernels.cells.CellGraph;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.team.Blocks;
import org.krylane.kernels.team.Team;
import org.krylane.operator.Composite;
import org.krylane.operator.Operator;
import org.krylane.ranks.Halo;
import org.krylane.ranks.Ranks;

/**
 * One rank's share of the cells of a pore grid, as the finest level of a hierarchy.
 *
 * @param kinds for each row, where its coefficients start in a table that equal rows share
 */
public record PoreCells(PoreGrid pores, CellLevel level, int[] kinds) {
    /** A cell's coordinates are packed in 21 bits, and its coefficients counted in an int. */
    private static final int MAX_LENGTH = 2_000_000;

    private static final int MAX_CELLS = 250_000_000;

    /** Tells the kind of a cell's row. */
    public interface Kinds {
        int at(long place, int[] position);
    }

    /** One component of a quantity in a voxel, as far as this rank holds it. */
    public interface Value {
        double at(int component, int i, int j, int k);
    }

    /** Forms some rows of y = A x. */
    public interface Rows {
        void multiply(double[] x, double[] y, int from, int to);
    }

    public static PoreCells of(Team team, Ranks ranks, PoreGrid pores, Kinds kindOf) {
        long[] firsts = pores.firsts(ranks.size());
        int first = (int) firsts[ranks.rank()];
        int count = (int) firsts[ranks.rank() + 1] - first;
        if (ranks.any(count > MAX_CELLS)
                || IntStream.range(0, 3).anyMatch(axis -> pores.grid.length(axis) > MAX_LENGTH)) {
            throw new IllegalArgumentException("the limits are " + MAX_CELLS + " pore voxels on a rank and "
                    + MAX_LENGTH + " voxels along an axis");
        }
        CellLevel.Nodes nodes = new CellLevel.Nodes(
                new long[count],
                IntStream.rangeClosed(0, count)
                        .map(cell -> CellGraph.SIDES * cell)
                        .toArray(),
                new int[CellGraph.SIDES * count]);
        int[] kinds = new int[count];
        team.split(
                count,
                20L * count,
                (from, to) -> pores.forEach(first + from, first + to, (cell, place, position) -> {
                    team.poll(cell);
                    nodes.boxes()[cell - first] = CellLevel.box(position[0], position[1], position[2]);
                    kinds[cell - first] = kindOf.at(place, position);
                    for (int side = 0; side < CellGraph.SIDES; side++) {
                        nodes.links()[CellGraph.SIDES * (cell - first) + side] = pores.neighbour(place, position, side);
                    }
                }));
        CellLevel level = new CellLevel(team, ranks, firsts, nodes);
        int[] ofRows = new int[count];
        for (int cell = 0; cell < count; cell++) {
            ofRows[level.rowOf[cell]] = kinds[cell];
        }
        return new PoreCells(pores, level, ofRows);
    }

    /** Refuses a problem that would not fit, before it takes the heap. */
    public static void checkMemory(long pores, int bytesPerPore) {
        long megabytes = ((pores * bytesPerPore) >> 20) + 16;
        long heap = Runtime.getRuntime().maxMemory() >> 20;
        if (megabytes > heap) {
            throw new IllegalArgumentException(
                    pores + " flowing voxels need about " + megabytes + " MB, but the heap has " + heap
                            + " MB; allow more, as in JAVA_OPTS=-Xmx" + megabytes * 11 / 10 + "m, or crop the image");
        }
    }

    public int rows() {
        return level.graph.rows();
    }

    /** Visits this rank's cells, each by its row. */
    public void forEachRow(PoreGrid.CellAction action) {
        pores.forEach(
                level.first(),
                level.first() + rows(),
                (cell, place, position) -> action.accept(level.rowOf[cell - level.first()], place, position));
    }

    /** The row of the cell at a place, or -1 if this rank has none there. */
    public int rowAt(long place) {
        int cell = pores.cellAt(place) - level.first();
        return cell < 0 || cell >= rows() ? -1 : level.rowOf[cell];
    }

    /** Copies the other ranks' values to x's ghosts. */
    public Consumer<double[]> ghosts(int lanes) {
        Halo.Channel channel = level.halo.channel(lanes, Double.BYTES);
        return x -> {
            channel.start(x);
            channel.finish(x, rows() + 1);
        };
    }

    /** The operator whose rows these are, on vectors with so many lanes for each cell. */
    public Operator operator(Team team, int lanes, int workPerRow, Rows rows, boolean symmetric) {
        Blocks blocks = Blocks.uniform(team, rows(), workPerRow);
        Consumer<double[]> ghosts = ghosts(lanes);
        double[][] operands = new double[2][];
        Team.RangeTask multiply = (from, to) -> rows.multiply(operands[0], operands[1], from, to);
        return Composite.of(
                (x, y) -> {
                    ghosts.accept(x);
                    operands[0] = x;
                    operands[1] = y;
                    blocks.run(multiply);
                    Arrays.fill(x, lanes * rows(), x.length, 0); // ghosts must not count in any dot product
                },
                symmetric);
    }

    /** A scalar and a vector on the whole box, after a mask of the voxels that take part. */
    public CellData fields(Voxel voxel, String scalar, Value scalars, String vector, Value vectors) {
        return new CellData(
                pores.grid,
                CellData.evenEdges(pores.grid, voxel.edges()),
                level.ranks.rank() == 0,
                List.of(
                        array("flowing", 1, (component, i, j, k) -> rowAt(pores.at(i, j, k)) < 0 ? 0 : 1),
                        array(scalar, 1, scalars),
                        array(vector, 3, vectors)));
    }

    private CellData.Array array(String name, int components, Value value) {
        Grid grid = pores.grid;
        return new CellData.Array(name, components, k -> {
            double[] plane = new double[components * grid.nx() * grid.ny()];
            Arrays.setAll(
                    plane,
                    at -> value.at(at % components, at / components % grid.nx(), at / components / grid.nx(), k));
            level.ranks.sum(plane, plane.length);
            return plane;
        });
    }
}
