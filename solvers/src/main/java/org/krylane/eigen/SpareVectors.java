package org.krylane.eigen;

import java.util.ArrayList;
import java.util.List;
import org.krylane.kernels.vector.Space;

/** The arrays that a block method has finished with, and takes again before it makes new ones. */
final class SpareVectors {
    private final Space space;
    private final List<double[]> spare = new ArrayList<>();

    SpareVectors(Space space) {
        this.space = space;
    }

    /** Vectors that hold anything. */
    List<double[]> take(int count) {
        List<double[]> taken = new ArrayList<>();
        while (taken.size() < count) {
            taken.add(spare.isEmpty() ? space.newVector() : spare.removeLast());
        }
        return taken;
    }

    void add(double[] vector) {
        spare.add(vector);
    }

    void addAll(List<double[]> vectors) {
        spare.addAll(vectors);
    }

    /** Takes back those of some vectors that have not been kept. */
    void addAllBut(List<double[]> vectors, List<double[]> kept) {
        for (double[] vector : vectors) {
            if (!kept.contains(vector)) {
                spare.add(vector);
            }
        }
    }
}
