package org.krylane.kernels.dense;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.krylane.kernels.team.Team;

/**
 * Eliminates a few columns of a front, with threshold pivoting that is tested afterwards. The diagonal block is
 * factored alone, as L11 D M11'. The rows below then follow at the speed of a product, in a workspace:
 *
 * <pre>
 * L21 = A21 M11^-T D^-1,    M21 = A12' L11^-T D^-1
 * </pre>
 *
 * Only the columns up to the first with too large an entry in L21 are kept.
 */
final class PanelFactorisation<V> {

    private final StripKernels<V> kernels;
    private final Team team;
    private final Pivoting pivoting;
    private final double largestMultiplier;

    /** The sides whose entries are bounded: none, L, or with rook pivoting M too. */
    private final int boundedSides;

    private final int height;
    private final DiagonalBlock<V> block;
    private final List<Panels<V>> triangles;
    private final List<V> work = new ArrayList<>();
    private final double[] inverse = new double[2 * DiagonalBlock.ORDER];
    private final Team.Task solveShare = this::solveShare;
    private final Team.Task keepShare = this::keepShare;
    private Front<V> front;
    private int capacity;
    private int first;

    /** The columns in the workspace, and the same padded to whole tiles. */
    private int count;

    private int width;
    private int firstRow;
    private int strips;
    private boolean paired;
    private volatile boolean suspect;

    PanelFactorisation(StripKernels<V> kernels, Team team, Pivoting pivoting, Stability stability, double negligible) {
        largestMultiplier = stability.largestMultiplier;
        boundedSides = pivoting == Pivoting.NONE ? 0 : stability == Stability.ROOK ? pivoting.sides() : 1;
        this.kernels = kernels;
        this.team = team;
        this.pivoting = pivoting;
        height = kernels.height();
        block = kernels instanceof ComplexStrips<V> complex
                ? new ComplexBlock<>(complex, pivoting, stability, negligible)
                : new RealBlock<>(kernels, pivoting, stability, negligible);
        triangles = IntStream.range(0, pivoting.sides())
                .mapToObj(side -> Panels.of(kernels, false, DiagonalBlock.ORDER, DiagonalBlock.ORDER))
                .toList();
        front = new Front<>(kernels, pivoting);
    }

    /** Tries the next so many columns, which must be up to date, and returns how many it has eliminated. */
    int eliminate(Front<V> next, int size) {
        front = next;
        first = front.eliminated();
        count = block.factor(front, size);
        if (count == 0) {
            return 0;
        }
        width = Panels.pad(count, StripKernels.TILE);
        firstRow = first & -height;
        strips = (front.side(0).rows() - firstRow) / height;
        prepare();
        int parts = team.partsFor((long) strips * height * width, strips);
        suspect = false;
        run(parts, solveShare);
        if (suspect) {
            count = stableColumns();
        }
        run(parts, keepShare);
        front.eliminate(count);
        return count;
    }

    private void run(int parts, Team.Task task) {
        if (parts == 1) {
            task.run(0, 1);
        } else {
            team.run(parts, task);
        }
    }

    private void prepare() {
        if (capacity < strips * height * width) {
            capacity = 2 * strips * height * width;
            work.clear();
            triangles.forEach(side -> work.add(kernels.allocate(capacity)));
        }
        for (int side = 0; side < triangles.size(); side++) {
            Panels<V> triangle = triangles.get(side);
            V array = triangle.array(0);
            for (int i = 1; i < width; i++) {
                int at = triangle.at(i, 0);
                block.writeRow(side, i, i < count ? i : 0, i, array, at);
                for (int j = 0; j < i && block.isHermitian(); j++) {
                    triangle.mirror(i, j);
                }
            }
        }
        BlockDiagonal d = front.d();
        paired = false;
        for (int k = 0; k < count; k++) {
            d.invert(first + k, inverse, k);
            paired |= d.isPaired(first + k);
        }
    }

    private void solveShare(int part, int parts) {
        int from = Team.share(strips, part, parts);
        int to = Team.share(strips, part + 1, parts);
        for (int side = 0; side < work.size(); side++) {
            V x = work.get(side);
            for (int strip = from, at = from * height * width; strip < to; strip++, at += height * width) {
                int row = firstRow + strip * height;
                if (row + height > first + count) {
                    solveStrip(side, row, x, at);
                } else {
                    kernels.zero(x, at, at + height * width);
                }
                if (row < first + count) {
                    copyTriangle(side, row, x, at);
                }
            }
        }
        for (int side = 0; side < boundedSides; side++) {
            if (!(kernels.largest(work.get(side), from * height * width, to * height * width) <= largestMultiplier)) {
                suspect = true;
            }
        }
    }

    private void solveStrip(int side, int row, V x, int at) {
        move(front.side(side), row, x, at, false);
        kernels.zero(x, at + count * height, at + width * height);
        TriangularSolve.strip(triangles.get(triangles.size() - 1 - side), width, x, at);
        kernels.scale(count, x, at, inverse, 0, x, at);
        for (int k = 0; paired && k < count; k++) {
            if (front.d().coupling(first + k) != 0) {
                front.d().solvePair(kernels, first + k, x, at + k * height, height);
            }
        }
    }

    /** Puts L11 or M11 into a strip, with zeros on and above its diagonal, which the solves rely on. */
    private void copyTriangle(int side, int row, V x, int at) {
        for (int i = row - first, end = Math.min(i + height, count), lane = at; i < end; i++, lane++) {
            block.writeRow(side, i, i, count, x, lane);
        }
    }

    /** The columns before the first that fails the test. The two of a pair fail together. */
    private int stableColumns() {
        BlockDiagonal d = front.d();
        for (int k = 0; k < count; k++) {
            double largest = 0;
            for (int at = k * height; at < strips * height * width; at += height * width) {
                for (int side = 0; side < boundedSides; side++) {
                    largest = Math.max(largest, kernels.largest(work.get(side), at, at + height));
                }
            }
            boolean second = k > 0 && d.coupling(first + k - 1) != 0;
            double pivot = d.realPart(first + k);
            boolean single = pivoting == Pivoting.SYMMETRIC && !second && d.coupling(first + k) == 0;
            if (!(largest <= largestMultiplier
                    || (single && pivot > 0 && largest * largest * pivot <= DiagonalBlock.GROWTH))) {
                return second ? k - 1 : k;
            }
        }
        return count;
    }

    private void keepShare(int part, int parts) {
        for (int side = 0; side < work.size(); side++) {
            for (int strip = Team.share(strips, part, parts), end = Team.share(strips, part + 1, parts);
                    strip < end;
                    strip++) {
                move(front.side(side), firstRow + strip * height, work.get(side), strip * height * width, true);
            }
        }
    }

    /** Copies a strip of the columns between the front and the workspace. */
    private void move(Panels<V> panels, int row, V x, int at, boolean toFront) {
        for (int column = first, next; column < first + count; column = next) {
            next = Math.min(first + count, panels.blockEnd(column));
            int place = at + (column - first) * height;
            if (toFront) {
                kernels.copy(x, place, panels.array(column), panels.at(row, column), (next - column) * height);
            } else {
                kernels.copy(panels.array(column), panels.at(row, column), x, place, (next - column) * height);
            }
        }
    }
}
