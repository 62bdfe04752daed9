package org.krylane.kernels.spmv;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.krylane.kernels.matrix.Csr;

/** Brings a layout up to date after its matrix's values have been overwritten, without allocating. */
public final class Refill {
    private final Csr a;
    private final Layout layout;
    private final double[][] copies;
    /** For each place in each copy, the entry that it holds, or -1 for padding. */
    private final int[][] sources;

    /** Learns where the entries went by laying the same pattern out once more, with their numbers for values. */
    public Refill(Csr a, String name, Layout layout) {
        this.a = a;
        this.layout = layout;
        copies = layout.copies().toArray(double[][]::new);
        sources = copies.length == 0
                ? new int[0][]
                : Layouts.named(
                                name,
                                a.withValues(IntStream.rangeClosed(1, a.nonzeros())
                                        .asDoubleStream()
                                        .toArray()),
                                null)
                        .copies()
                        .map(numbers -> Arrays.stream(numbers)
                                .mapToInt(number -> (int) number - 1)
                                .toArray())
                        .toArray(int[][]::new);
    }

    /** Whether the layout stores half of a symmetric matrix, so that {@link #run} finds out if that is lost. */
    public boolean checksSymmetry() {
        return layout instanceof DiagonalLayout diagonal && diagonal.isSymmetric();
    }

    /** Returns false if the layout cannot hold the new values, and is then spoilt. */
    public boolean run() {
        double[] value = a.value();
        for (int c = 0; c < copies.length; c++) {
            double[] copy = copies[c];
            int[] source = sources[c];
            for (int i = 0; i < copy.length; i++) {
                copy[i] = source[i] < 0 ? 0 : value[source[i]];
            }
        }
        return !(layout instanceof DiagonalLayout diagonal) || diagonal.refill(a);
    }
}
