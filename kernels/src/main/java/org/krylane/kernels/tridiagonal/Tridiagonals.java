package org.krylane.kernels.tridiagonal;

import java.util.Arrays;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.simd.Simd;
import org.krylane.kernels.sweep.Stretch;
import org.krylane.kernels.sweep.SweepKernels;
import org.krylane.kernels.team.Blocks;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.DenseKernels;

/**
 * The tridiagonal systems on all the lines of a grid along one axis. A symmetric solve moves 32 bytes a
 * cell, since a tile of lines is still in cache for the way back.
 *
 * <p>Along y and z each lane holds one line. Along x that would need a transposition, so the lanes hold one line's
 * consecutive cells and run the sweeps' prefix scan.
 */
public final class Tridiagonals {
    /** Cells in a tile: its three or four arrays fit the second-level cache. */
    private static final int TILE = 16_384;

    /** A pivot below this share of its diagonal entry marks a singular line, whose last unknown is set to 0. */
    private static final double VANISHED = 1e-14;

    private final LineKernels kernels;
    private final Team team;
    private final int cells;
    private final int length;
    private final int stride;

    /** The negated multipliers of both sweeps, each stored at the later of its two cells. */
    private final double[] forward;

    private final double[] backward;
    private final double[] inversePivot;
    private final Stretch rightwards;
    private final Stretch leftwards;

    /** A tile is this many adjacent lines; along x, this many consecutive ones. */
    private final int width;

    private final int tiles;
    private final Team.Task solveShare = this::solveShare;
    private final Team.Task factorShare = this::factorShare;
    private final double[][] bands = new double[3][];
    private double sign;
    private double[] b = {};
    private double[] x = {};

    /**
     * Factors without pivoting. A cell with a zero diagonal is left out, and gets 0.
     *
     * @param below for each cell but a line's last, the coefficient of this cell in the next one's equation
     * @param above likewise, the coefficient of the next cell in this one's; the same array for a symmetric matrix
     */
    public Tridiagonals(Team team, Grid grid, int axis, double[] below, double[] diagonal, double[] above) {
        this(team, grid, axis, below == above);
        refill(below, diagonal, above);
    }

    /** Makes room for the factors and cuts the grid into tiles. The values follow with {@link #refill}. */
    public Tridiagonals(Team team, Grid grid, int axis, boolean symmetric) {
        this(LineKernels.BEST, team, grid, axis, symmetric);
    }

    Tridiagonals(LineKernels kernels, Team team, Grid grid, int axis, boolean symmetric) {
        this.kernels = kernels;
        this.team = team;
        cells = grid.cells();
        length = grid.length(axis);
        stride = grid.stride(axis);
        forward = new double[cells + 1];
        backward = symmetric ? forward : new double[cells + 1];
        inversePivot = new double[cells];
        rightwards = new Stretch(1, null, forward, 0, new double[0][], new int[0]);
        leftwards = new Stretch(-1, inversePivot, backward, 1, new double[0][], new int[0]);
        width = stride == 1 ? Math.max(1, Blocks.SIZE / length) : Math.min(stride, Math.max(128, TILE / length & -8));
        tiles = stride == 1
                ? Math.ceilDiv(cells / length, width)
                : cells / length / stride * Math.ceilDiv(stride, width);
    }

    /** Factors new values in place. For symmetric systems, {@code below} and {@code above} must be one array. */
    public void refill(double[] below, double[] diagonal, double[] above) {
        factor(1, below, diagonal, above);
    }

    /** Factors the systems whose entries beside the diagonal are {@code sign} times those given. */
    void factor(double sign, double[] below, double[] diagonal, double[] above) {
        if (forward == backward && below != above) {
            throw new IllegalArgumentException("symmetric tridiagonal systems need one array for both outer bands");
        }
        this.sign = sign;
        bands[0] = below;
        bands[1] = diagonal;
        bands[2] = above;
        team.run(team.partsFor(cells, cells / length / stride), factorShare);
        Arrays.fill(bands, inversePivot); // the caller's arrays are not kept alive
    }

    private void factorShare(int part, int parts) {
        int slabs = cells / length / stride;
        for (int slab = Team.share(slabs, part, parts); slab < Team.share(slabs, part + 1, parts); slab++) {
            factorSlab(bands[0], bands[1], bands[2], slab * length * stride);
        }
    }

    private void factorSlab(double[] below, double[] diagonal, double[] above, int first) {
        for (int i = first; i < first + length * stride; i++) {
            double pivot = diagonal[i];
            if (i - stride >= first && pivot != 0) {
                double upper = sign * above[i - stride];
                backward[i] = -upper * inversePivot[i - stride];
                forward[i] = -sign * below[i - stride] * inversePivot[i - stride];
                pivot += forward[i] * upper;
            } else {
                backward[i] = 0;
                forward[i] = 0;
            }
            inversePivot[i] = Math.abs(pivot) > VANISHED * Math.abs(diagonal[i]) ? 1 / pivot : 0;
        }
    }

    /** The first cell whose diagonal entry is zero or whose pivot has vanished, or -1. */
    public int firstLeftOut() {
        for (int cell = 0; cell < cells; cell++) {
            if (inversePivot[cell] == 0 || Double.isInfinite(inversePivot[cell])) {
                return cell;
            }
        }
        return -1;
    }

    /** Solves every line. x may be b. */
    public void solve(double[] b, double[] x) {
        this.b = b;
        this.x = x;
        team.run(team.partsFor(2L * cells, tiles), solveShare);
    }

    private void solveShare(int part, int parts) {
        int tilesInSlab = Math.ceilDiv(stride, width);
        for (int tile = Team.share(tiles, part, parts); tile < Team.share(tiles, part + 1, parts); tile++) {
            if (stride == 1) {
                int from = tile * width * length;
                int to = from + Math.min(width * length, cells - from);
                SweepKernels.BEST.sweep(rightwards, 0, b, x, from, to);
                SweepKernels.BEST.sweep(leftwards, 0, x, x, from, to);
            } else {
                int lane = tile % tilesInSlab * width;
                solveTile(tile / tilesInSlab * length * stride + lane, Math.min(width, stride - lane));
            }
        }
    }

    /** A tile that spans its slab is one range, if its rows are whole vectors: a load then meets a single store. */
    private void solveTile(int first, int lanes) {
        int last = first + (length - 1) * stride;
        boolean whole = lanes == stride && stride % Simd.LANES == 0;
        int range = whole ? last - first : lanes;
        int step = Math.max(range, stride);
        System.arraycopy(b, first, x, first, lanes);
        for (int i = first + stride; i <= last; i += step) {
            kernels.forward(forward, inversePivot, b, x, stride, i, i + range);
        }
        DenseKernels.BEST.multiply(inversePivot, x, x, last, last + lanes);
        for (int i = last - step; i >= first; i -= step) {
            kernels.backward(backward, x, stride, i, i + range);
        }
    }
}
