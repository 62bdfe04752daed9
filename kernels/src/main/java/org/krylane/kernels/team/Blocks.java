package org.krylane.kernels.team;

import java.util.function.IntToDoubleFunction;

/**
 * Rows cut into blocks of a fixed size and shared among a team. Sums are taken block by block and added in block
 * order, so they have the same bits for any number of threads. Nothing here allocates once built.
 */
public final class Blocks {
    /** Rows in a block: a few vectors of this length fit the first-level cache, so passes fuse block by block. */
    public static final int SIZE = 1024;

    private static final Sum NO_SUM = (from, to) -> 0;

    private final Team team;
    private final int rows;
    private final int[] firstBlock;
    private final double[] partial;
    private final Team.Task runShare = (part, parts) -> runShare(part);
    private final Team.Task sumShare = (part, parts) -> sumShare(part);
    private Team.RangeTask task = (from, to) -> {};
    private Sum term = NO_SUM;

    /** One block's term of a sum. */
    @FunctionalInterface
    public interface Sum {
        double over(int from, int to);
    }

    private Blocks(Team team, int rows, IntToDoubleFunction workBefore) {
        this.team = team;
        this.rows = rows;
        partial = new double[count(rows)];
        double work = workBefore.applyAsDouble(rows);
        int parts = team.partsFor((long) work, partial.length);
        firstBlock = new int[parts + 1];
        int block = 0;
        for (int part = 1; part < parts; part++) {
            while (block < partial.length - 1
                    && workBefore.applyAsDouble(block * SIZE + SIZE / 2) < work * part / parts) {
                block++;
            }
            firstBlock[part] = block;
        }
        firstBlock[parts] = partial.length;
    }

    /** Blocks whose rows all touch the same number of array elements. */
    public static Blocks uniform(Team team, int rows, int workPerRow) {
        return new Blocks(team, rows, row -> (double) row * workPerRow);
    }

    /** Blocks shared out by their nonzeros, given a CSR row index. */
    public static Blocks balanced(Team team, int[] rowStart) {
        return new Blocks(team, rowStart.length - 1, row -> (double) rowStart[row] + row);
    }

    public static int count(int rows) {
        return Math.ceilDiv(rows, SIZE);
    }

    /** The end of the block that starts at {@code from}. */
    public static int end(int from, int rows) {
        return from + Math.min(SIZE, rows - from);
    }

    public void run(Team.RangeTask task) {
        this.task = task;
        team.run(firstBlock.length - 1, runShare);
    }

    public double sum(Sum term) {
        this.term = term;
        team.run(firstBlock.length - 1, sumShare);
        double sum = 0;
        for (double value : partial) {
            sum += value;
        }
        return sum;
    }

    private void runShare(int part) {
        for (int block = firstBlock[part]; block < firstBlock[part + 1]; block++) {
            task.run(block * SIZE, end(block * SIZE, rows));
        }
    }

    private void sumShare(int part) {
        for (int block = firstBlock[part]; block < firstBlock[part + 1]; block++) {
            partial[block] = term.over(block * SIZE, end(block * SIZE, rows));
        }
    }
}
