package org.krylane.kernels.api;

import java.util.List;
import org.krylane.kernels.simd.Simd;
import org.krylane.kernels.simd.Tiered;
import org.krylane.kernels.spmv.Layouts;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.team.UseGuard;

/**
 * Prepares kernels, and owns the threads that they run on.
 *
 * {@snippet :
 * try (Kernels kernels = Kernels.withThreads(2)) {
 *     SparseProduct a = kernels.product(CompressedRows.of(n, n, rowStart, columnIndices, values));
 *     a.multiply(x, y);
 * }
 * }
 *
 * <p>This object and all that it has prepared serve one caller at a time, and a second gets an {@link
 * IllegalStateException}. Give each of your threads its own. Results have the same bits with any number of threads.
 */
public final class Kernels implements AutoCloseable {
    private static final int MOST_THREADS = 1024;

    private final Team team;
    private final UseGuard guard = new UseGuard("Kernels object");

    private Kernels(int threads) {
        team = new Team(threads);
    }

    /** Returns kernels that use at most so many threads, the caller's among them. Small operands use fewer. */
    public static Kernels withThreads(int threads) {
        if (threads < 1 || threads > MOST_THREADS) {
            throw new IllegalArgumentException("threads must be from 1 to " + MOST_THREADS + ", not " + threads);
        }
        Tiered.promoteAll(); // whoever asks for the kernels wants them vectorised
        return new Kernels(threads);
    }

    /**
     * Returns the width of the vectors in use, or 0 if the JVM lacks {@code jdk.incubator.vector} and loops are scalar.
     */
    public static int vectorBits() {
        return Simd.ENABLED ? Simd.LANES * Double.SIZE : 0;
    }

    /** Returns the names that {@link #product(CompressedRows, String)} takes. Later releases may add more. */
    public static List<String> layouts() {
        return Layouts.NAMES;
    }

    /**
     * Prepares products with a matrix, in the layout that suits it.
     *
     * @throws IllegalArgumentException if an index is out of range or a value is not finite; the message says where
     */
    public SparseProduct product(CompressedRows a) {
        return product(a, "auto");
    }

    /**
     * Prepares products in one of the {@link #layouts}.
     *
     * @throws IllegalArgumentException also if there is no such layout, or it cannot hold this matrix
     */
    public SparseProduct product(CompressedRows a, String layout) {
        if (!layouts().contains(layout)) {
            throw new IllegalArgumentException(
                    "the layout must be one of " + String.join(", ", layouts()) + ", not '" + layout + "'");
        }
        return guard.during(() -> new SparseProduct(team, guard, new OwnMatrix(a), layout));
    }

    /**
     * Prepares solves with one triangle of a square matrix. Its other entries are ignored, so the two factors of an
     * incomplete LU can share a matrix.
     *
     * @throws IllegalArgumentException if the matrix is not valid or not square, or a diagonal entry that counts is
     *     zero
     */
    public SparseTriangle triangle(CompressedRows a, Triangle part) {
        return guard.during(() -> new SparseTriangle(team, guard, new OwnMatrix(a), part));
    }

    /**
     * Prepares a batch of tridiagonal systems: one on each line of a grid along an axis. Cells are numbered with x
     * fastest, then y, then z. So m systems of n unknowns that follow each other are the grid n x m x 1 along 0, and
     * interleaved they are m x n x 1 along 1, which is faster. The coefficients follow with {@link
     * TridiagonalSystems#factor}.
     *
     * @param axis 0 for x, 1 for y, or 2 for z
     */
    public TridiagonalSystems tridiagonals(int nx, int ny, int nz, int axis) {
        return guard.during(() -> new TridiagonalSystems(team, guard, nx, ny, nz, axis));
    }

    /** Prepares operations on vectors of a length. */
    public VectorOperations vectors(int length) {
        return guard.during(() -> new VectorOperations(team, guard, length));
    }

    /** Prepares operations on dense matrices. They keep their workspace between calls. */
    public DenseOperations dense() {
        return guard.during(() -> new DenseOperations(team, guard));
    }

    /** Ends the threads. What has been prepared then refuses to run. */
    @Override
    public void close() {
        guard.close(team::close);
    }
}
