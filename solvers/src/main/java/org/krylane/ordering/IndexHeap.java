package org.krylane.ordering;

/** A binary heap of indices, ordered by keys in an array that the caller owns. A queued key may only decrease. */
public final class IndexHeap {
    private final double[] key;
    private final int[] heap;

    /** One more than each index's place in the heap, or 0. */
    private final int[] place;

    private int size;

    public IndexHeap(double[] key) {
        this.key = key;
        heap = new int[key.length];
        place = new int[key.length];
    }

    public boolean isEmpty() {
        return size == 0;
    }

    /** Adds an index, or moves it up after its key has decreased. */
    public void offer(int index) {
        int at = place[index] == 0 ? size++ : place[index] - 1;
        while (at > 0 && key[heap[(at - 1) / 2]] > key[index]) {
            put(heap[(at - 1) / 2], at);
            at = (at - 1) / 2;
        }
        put(index, at);
    }

    public int poll() {
        int first = heap[0];
        int last = heap[--size];
        int at = 0;
        for (int child = 1; child < size; child = 2 * at + 1) {
            int least = child + 1 < size && key[heap[child + 1]] < key[heap[child]] ? child + 1 : child;
            if (key[heap[least]] >= key[last]) {
                break;
            }
            put(heap[least], at);
            at = least;
        }
        put(last, at);
        place[first] = 0;
        return first;
    }

    public void clear() {
        while (size > 0) {
            place[heap[--size]] = 0;
        }
    }

    private void put(int index, int at) {
        heap[at] = index;
        place[index] = at + 1;
    }
}
