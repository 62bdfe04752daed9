package org.krylane.direct;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Groups;

/**
 * Shares a solve for one vector among threads. The assembly tree is cut into tasks: small subtrees, and each front
 * above those. The tasks of one wave do not wait for each other. Going up the tree, they would change the same later
 * rows, so each has slots of its own for those, which are added in a fixed order after the wave. Nothing here depends
 * on the number of threads, so neither do the bits of an answer.
 */
final class Waves {
    /** Smaller factors stay in the caches of one core, and take less time than waking another. */
    private static final double FEWEST_ENTRIES = 1 << 19;

    /** A subtree has at most this share of the entries, so that a few threads can take even shares. */
    private static final double LARGEST_SUBTREE = 1.0 / 32;

    private final AssemblyTree tree;

    /** The last supernode of each task, by waves, and for each such supernode the first of its task. */
    private final Groups roots;

    private final int[] first;
    private final long[] entries;
    private final int[] firstSlot;
    private final int[] positionOfSlot;
    private final int[] rows;

    private Waves(AssemblyTree tree) {
        this.tree = tree;
        int size = tree.size();
        first = IntStream.range(0, size).toArray();
        long[] weight = new long[size];
        long total = 0;
        for (int s = 0; s < size; s++) {
            weight[s] += entriesOf(s);
            total += entriesOf(s);
            if (tree.parent()[s] >= 0) {
                weight[tree.parent()[s]] += weight[s];
                first[tree.parent()[s]] = Math.min(first[tree.parent()[s]], first[s]);
            }
        }
        int[] waveOf = cut(weight, LARGEST_SUBTREE * total);
        roots = Groups.of(waveOf, Arrays.stream(waveOf).max().orElse(0) + 1);
        entries = new long[count()];
        firstSlot = new int[count() + 1];
        positionOfSlot =
                new int[Arrays.stream(roots.members()).map(tree::others).sum()];
        rows = tree.rows().members().clone();
        int[] slotOf = new int[tree.order().length];
        for (int wave = 0; wave < count(); wave++) {
            firstSlot[wave + 1] = firstSlot[wave];
            for (int task = firstTask(wave); task < firstTask(wave + 1); task++) {
                entries[wave] += weight[root(task)];
                firstSlot[wave + 1] = giveSlots(task, firstSlot[wave + 1], slotOf);
            }
        }
    }

    /** The waves for an analysis, or null if its factors are too small. */
    static @Nullable Waves of(SymbolicFactorisation symbolic) {
        return symbolic.entries() < FEWEST_ENTRIES * symbolic.sides() ? null : new Waves(symbolic.tree());
    }

    private long entriesOf(int s) {
        return tree.pivots(s) * (tree.pivots(s) / 2L + 1 + tree.others(s));
    }

    /** The wave of each task's root, and -1 for any other supernode. The weights of subtrees become those of tasks. */
    private int[] cut(long[] weight, double limit) {
        int[] waveOf = new int[weight.length];
        for (int s = 0; s < weight.length; s++) {
            int parent = tree.parent()[s];
            if (weight[s] > limit) {
                first[s] = s;
                weight[s] = entriesOf(s);
            }
            if (parent >= 0 && weight[parent] > limit) {
                waveOf[parent] = Math.max(waveOf[parent], waveOf[s] + 1);
            } else if (parent >= 0) {
                waveOf[s] = -1;
            }
        }
        return waveOf;
    }

    /** All rows that a task reaches beyond itself are among the other rows of its root. Returns the next free slot. */
    private int giveSlots(int task, int free, int[] slotOf) {
        int[] start = tree.rows().start();
        int root = root(task);
        int slot = free;
        for (int k = start[root]; k < start[root + 1]; k++) {
            positionOfSlot[slot] = rows[k];
            slotOf[rows[k]] = slotOf.length + slot++;
        }
        for (int k = start[first[root]]; k < start[root + 1]; k++) {
            rows[k] = rows[k] < tree.first()[root + 1] ? rows[k] : slotOf[rows[k]];
        }
        return slot;
    }

    int count() {
        return roots.count();
    }

    int firstTask(int wave) {
        return roots.start()[wave];
    }

    int first(int task) {
        return first[root(task)];
    }

    int root(int task) {
        return roots.members()[task];
    }

    /** The entries that a wave reads of one triangle. */
    long entries(int wave) {
        return entries[wave];
    }

    /** The slots, which follow the positions in a vector. */
    int slots() {
        return positionOfSlot.length;
    }

    int firstSlot(int wave) {
        return firstSlot[wave];
    }

    int positionOf(int slot) {
        return positionOfSlot[slot];
    }

    /** The tree's lists of rows, with slots in place of those that lie beyond a front's task. */
    int[] rows() {
        return rows;
    }
}
