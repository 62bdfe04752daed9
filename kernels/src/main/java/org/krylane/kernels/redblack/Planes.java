package org.krylane.kernels.redblack;

/** A grid's planes from {@code first} to just before {@code end}. */
public record Planes(int first, int end) {
    int count() {
        return end - first;
    }
}
