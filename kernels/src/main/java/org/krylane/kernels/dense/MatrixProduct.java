package org.krylane.kernels.dense;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.krylane.kernels.team.Team;

/**
 * C = C - A D B' on a team: GEMM, and SYRK where C is a lower matrix. A part of B D is packed to stay in the
 * second-level cache, and each strip of A passes it from the first. Every entry of C gets the same sums in the same
 * order, whichever thread takes it.
 */
public final class MatrixProduct<V> {
    /** The columns of C, and so the packed rows of B, of one piece of work. Half a block. */
    private static final int WIDTH = Panels.BLOCK / 2;

    /** The rows of one piece of work. Their part of A stays in the last cache while the pieces beside it run. */
    private static final int ROWS = 4 * Panels.BLOCK;

    /** So many multiply-adds take as long as a streaming kernel does for one array element. */
    private static final int WORK_OF_AN_ELEMENT = 32;

    private final StripKernels<V> kernels;
    private final Team team;
    private final List<V> packed = new ArrayList<>();
    private final AtomicInteger nextPiece = new AtomicInteger();
    private final Team.Task pieces = this::runPieces;
    private BlockDiagonal d = new BlockDiagonal();
    private final Packing<V> diagonalPacking =
            (source, row, from, to, out, at) -> d.multiply(source, row, from, to, out, at);
    private Panels<V> c;
    private Panels<V> a;
    private Panels<V> b;
    private Packing<V> packing = diagonalPacking;
    private boolean lower;
    private int packedLength;
    private int offset;
    private int topRow;
    private int bottomRow;
    private int firstColumn;
    private int endColumn;
    private int firstPivot;
    private int endPivot;

    /** Writes some columns of a strip of B D, which lie in one block. */
    interface Packing<V> {
        void pack(Panels<V> b, int row, int from, int to, V out, int at);
    }

    public MatrixProduct(StripKernels<V> kernels, Team team) {
        this.kernels = kernels;
        this.team = team;
        c = new Panels<>(kernels, false);
        a = c;
        b = c;
    }

    /** Sets the operands. Row i of C goes with row {@code i + offset}, a whole number of strips, of A and of B. */
    public MatrixProduct<V> of(Panels<V> c, Panels<V> a, BlockDiagonal d, Panels<V> b, int offset) {
        of(c, a, diagonalPacking, b, c.isLower());
        this.d = d;
        this.offset = offset;
        return this;
    }

    /** The same with any D. If {@code lower}, the strips above the diagonal of C are left alone. */
    MatrixProduct<V> of(Panels<V> c, Panels<V> a, Packing<V> packing, Panels<V> b, boolean lower) {
        this.c = c;
        this.a = a;
        this.packing = packing;
        this.b = b;
        this.lower = lower;
        offset = 0;
        return inRows(0, c.rows());
    }

    /** Leaves all rows of C alone but some whole strips. */
    MatrixProduct<V> inRows(int from, int to) {
        topRow = from;
        bottomRow = to;
        return this;
    }

    /** Updates some columns of C with some columns of A and B. */
    public void subtract(int firstColumn, int endColumn, int firstPivot, int endPivot) {
        if (firstColumn >= endColumn || firstPivot >= endPivot) {
            return;
        }
        this.firstColumn = firstColumn;
        this.endColumn = endColumn;
        this.firstPivot = firstPivot;
        this.endPivot = endPivot;
        long work = (long) (bottomRow - firstRow(firstColumn)) * (endColumn - firstColumn) * (endPivot - firstPivot);
        int parts = team.partsFor(work / WORK_OF_AN_ELEMENT, rowPieces() * columnPieces());
        reserve(
                parts,
                Math.min(WIDTH, Panels.pad(endColumn, c.height())) * Math.min(Panels.BLOCK, endPivot - firstPivot));
        if (parts == 1 && work < 1 << 20 && endColumn <= WIDTH) {
            update(packed.get(0), firstRow(firstColumn), bottomRow, firstColumn, endColumn);
        } else {
            nextPiece.set(0);
            team.run(parts, pieces);
        }
    }

    private void reserve(int parts, int length) {
        if (length > packedLength) {
            packedLength = Math.min(2 * length, WIDTH * Panels.BLOCK);
            packed.clear();
        }
        while (packed.size() < parts) {
            packed.add(kernels.allocate(packedLength));
        }
    }

    private int firstRow(int column) {
        return lower ? Math.max(topRow, column & -c.height()) : topRow;
    }

    private int rowPieces() {
        return Math.ceilDiv(bottomRow - firstRow(firstColumn), ROWS);
    }

    private int columnPieces() {
        return Math.ceilDiv(endColumn, WIDTH) - firstColumn / WIDTH;
    }

    /** Takes pieces from the bottom up, where a triangle has the most. */
    private void runPieces(int part, int unused) {
        int across = columnPieces();
        for (int piece; (piece = nextPiece.getAndIncrement()) < across * rowPieces(); ) {
            team.poll();
            int endRow = bottomRow - piece / across * ROWS;
            int start = (firstColumn / WIDTH + piece % across) * WIDTH;
            int from = Math.max(start, firstColumn);
            int row = Math.max(endRow - ROWS, firstRow(from));
            if (row < endRow) {
                update(packed.get(part), row, endRow, from, Math.min(start + WIDTH, endColumn));
            }
        }
    }

    private void update(V pack, int firstRow, int endRow, int from, int to) {
        int height = c.height();
        int packedRow = from & -height;
        V target = c.array(from);
        int targetStride = c.stride(from);
        for (int pivot = firstPivot, next; pivot < endPivot; pivot = next) {
            next = Math.min(endPivot, a.blockEnd(pivot));
            int k = next - pivot;
            for (int row = packedRow; row < to; row += height) {
                packing.pack(b, row + offset, pivot, next, pack, (row - packedRow) * k);
            }
            V source = a.array(pivot);
            int sourceAt = a.at(firstRow + offset, pivot);
            int sourceStride = a.stride(pivot);
            int targetAt = c.at(firstRow, from) - from * height;
            for (int row = firstRow; row < endRow; row += height, sourceAt += sourceStride, targetAt += targetStride) {
                int end = lower ? Math.min(to, row + height) : to;
                for (int column = from; column < end; ) {
                    int packAt = ((column & -height) - packedRow) * k + (column & (height - 1));
                    if (column % StripKernels.TILE == 0 && column + StripKernels.TILE <= end) {
                        kernels.multiply(k, source, sourceAt, pack, packAt, target, targetAt + column * height);
                        column += StripKernels.TILE;
                    } else {
                        kernels.multiplyVector(
                                k, source, sourceAt, pack, packAt, height, target, targetAt + column * height);
                        column++;
                    }
                }
            }
        }
    }
}
