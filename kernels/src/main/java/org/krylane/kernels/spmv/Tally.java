package org.krylane.kernels.spmv;

import java.util.Arrays;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.RowList;

/** Counts how often each key occurs among a few rows, and lists the distinct keys. */
final class Tally {
    private final int[] count;
    private int[] keys = new int[64];
    private int size;

    Tally(int keyLimit) {
        count = new int[keyLimit];
    }

    /** Counts a row's columns, each plus {@code shift}. */
    void add(Csr a, int row, int shift) {
        for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
            int key = a.index()[k] + shift;
            if (count[key]++ == 0) {
                if (size == keys.length) {
                    keys = Arrays.copyOf(keys, RowList.grow(size));
                }
                keys[size++] = key;
            }
        }
    }

    int size() {
        return size;
    }

    int key(int i) {
        return keys[i];
    }

    int[] sortedKeys() {
        int[] sorted = Arrays.copyOf(keys, size);
        Arrays.sort(sorted);
        return sorted;
    }

    int count(int key) {
        return count[key];
    }

    void clear() {
        for (int i = 0; i < size; i++) {
            count[keys[i]] = 0;
        }
        size = 0;
    }
}
