package org.krylane.accuracy;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.graph.DisjointSets;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Diagonals;
import org.krylane.operator.SystemMatrix;
import org.krylane.ranks.Ranks;
import org.krylane.ranks.RowBlock;

/**
 * Pieces of a grid's {@link Fields}, from one sweep. Each row goes with an earlier one to which it is strongly linked
 * both ways, or else starts a piece. For most rows the diagonals beside the main one tell, so little of the matrix is
 * read.
 */
final class GridPieces {
    /** Pieces of fewer rows than this on average are fragments of some shape, and worth a second sweep. */
    private static final int FRAGMENT = 1000;

    private int[] pieceOf = {};
    private DisjointSets sets = new DisjointSets(0);
    private int count;

    /**
     * Returns false if the matrix is no such grid, or has several pieces across ranks. All ranks call this together.
     */
    boolean find(SystemMatrix a, @Nullable Diagonals diagonals) {
        Ranks ranks = a.ranks();
        if (!ranks.all(hasLines(diagonals)) || diagonals == null) {
            return false;
        }
        double[] main = diagonals.values(diagonals.indexOf(0));
        double[] ghostMain = ranks.areSeveral() ? a.rows().ghostsOf(main) : main;
        boolean even = true;
        count = 0;
        for (int row = 0, end; row < main.length && even; row = end) {
            end = nextLine(diagonals, main, row + 1);
            boolean constraint = main[row] == 0 && row == main.length - 1 && !ranks.areSeveral(); // a piece by itself
            even = constraint || (main[row] != 0 && !Fields.isExcessive(a.csr().largest(row), main[row]));
            int piece = earlierPiece(a.csr(), main, row);
            if (piece < 0 && ranks.areSeveral()) {
                even &= a.rows().span().first() + row == 0 || followsAnotherRank(a.rows(), main, ghostMain, row);
                count = 1;
            } else {
                assign(row, end, piece < 0 ? count : piece, main.length);
            }
        }
        if (even && count > Math.max(1, main.length / FRAGMENT)) {
            joinAcrossLines(diagonals, main);
        }
        return ranks.all(even);
    }

    private static boolean hasLines(@Nullable Diagonals diagonals) {
        return diagonals != null
                && diagonals.indexOf(-1) >= 0
                && diagonals.indexOf(0) >= 0
                && diagonals.indexOf(1) >= 0;
    }

    /** Joins the pieces that are strongly linked anywhere, and numbers them again. */
    private void joinAcrossLines(Diagonals diagonals, double[] main) {
        sets = sets.size() < count ? new DisjointSets(2 * count) : sets;
        sets.reset();
        for (int below = 0; below < diagonals.count(); below++) {
            int offset = diagonals.offset(below);
            int above = diagonals.indexOf(-offset);
            double[] back = diagonals.values(below);
            int shift = diagonals.shift(below);
            for (int row = -offset; offset < -1 && above >= 0 && row < main.length; row++) {
                int other = row + offset;
                if (pieceOf[row] != pieceOf[other]
                        && Fields.isStrong(back[row + shift], main[row])
                        && Fields.isStrong(diagonals.values(above)[other], main[other])) {
                    sets.join(pieceOf[row], pieceOf[other]);
                }
            }
        }
        int[] numbers = sets.roots();
        int joined = 0;
        for (int piece = 0; piece < count; piece++) {
            numbers[piece] = numbers[piece] == piece ? joined++ : numbers[numbers[piece]];
        }
        count = joined;
        for (int row = 0; row < main.length; row++) {
            pieceOf[row] = numbers[pieceOf[row]];
        }
    }

    int count() {
        return count;
    }

    /** Each row's piece, if there are several. */
    int[] ofRows() {
        return pieceOf;
    }

    private void assign(int from, int to, int piece, int size) {
        if (piece == 1 && count == 1) {
            pieceOf = pieceOf.length == size ? pieceOf : new int[size];
            Arrays.fill(pieceOf, 0, from, 0);
        }
        count = Math.max(count, piece + 1);
        if (count > 1) {
            Arrays.fill(pieceOf, from, to, piece);
        }
    }

    /** The first row from here on that is not strongly linked to the one before it. */
    private static int nextLine(Diagonals diagonals, double[] main, int from) {
        int below = diagonals.indexOf(-1);
        double[] back = diagonals.values(below);
        int shift = diagonals.shift(below);
        double[] forth = diagonals.values(diagonals.indexOf(1));
        int row = from;
        while (row < main.length
                && Fields.isStrong(back[row + shift], main[row])
                && Fields.isStrong(forth[row - 1], main[row - 1])) {
            row++;
        }
        return row;
    }

    private int earlierPiece(Csr a, double[] main, int row) {
        for (int k = a.start()[row]; k < a.start()[row + 1] && a.index()[k] < row; k++) {
            int other = a.index()[k];
            if (Fields.isStrong(a.value()[k], main[row]) && Fields.isStrong(a.get(other, row), main[other])) {
                return count == 1 ? 0 : pieceOf[other];
            }
        }
        return -1;
    }

    private static boolean followsAnotherRank(RowBlock block, double[] main, double[] ghostMain, int row) {
        Csr remote = block.remote();
        return IntStream.range(remote.start()[row], remote.start()[row + 1])
                .anyMatch(k -> block.ghosts()[remote.index()[k]] < block.span().first()
                        && Fields.isStrong(remote.value()[k], main[row])
                        && Fields.isStrong(remote.value()[k], ghostMain[remote.index()[k]]));
    }
}
