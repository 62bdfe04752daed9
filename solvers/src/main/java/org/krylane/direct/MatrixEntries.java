package org.krylane.direct;

import org.jspecify.annotations.Nullable;
import org.krylane.kernels.dense.ComplexStrips;
import org.krylane.kernels.dense.Front;
import org.krylane.kernels.dense.Panels;
import org.krylane.kernels.dense.StripKernels;
import org.krylane.kernels.matrix.ComplexCsr;
import org.krylane.kernels.matrix.Csr;

/** Adds the matrix's own entries, scaled, to the pivot rows and columns of one front after another. */
final class MatrixEntries<V> {
    private final SymbolicFactorisation symbolic;
    private final PivotScaling scaling;
    private final int[] rowOf;

    /** The entries of the pivots' rows: their places in A, the positions of their columns, and where each row ends. */
    private int[] sources = {};

    private int[] positions = {};
    private int[] ends = {};
    private @Nullable ComplexCsr complex;

    /** The caller keeps each position's row in the present front in {@code rowOf}. */
    MatrixEntries(SymbolicFactorisation symbolic, PivotScaling scaling, int[] rowOf) {
        this.symbolic = symbolic;
        this.scaling = scaling;
        this.rowOf = rowOf;
    }

    /** Of a complex matrix, {@code a} gives only the pattern. */
    void addTo(Front<V> front, int supernode, Csr a, @Nullable ComplexCsr values) {
        complex = values;
        int first = symbolic.tree().first()[supernode];
        int end = symbolic.tree().first()[supernode + 1];
        int[] original = symbolic.original(0);
        int count = 0;
        for (int position = first; position < end; position++) {
            count += a.length(original[position]);
        }
        if (sources.length < count) {
            sources = new int[2 * count];
            positions = new int[sources.length];
        }
        ends = ends.length > end - first ? ends : new int[2 * (end - first) + 1];
        for (int position = first; position < end; position++) {
            ends[position - first + 1] = listEntries(a, position, ends[position - first]);
        }
        SymbolicFactorisation.LowerEntries lower = symbolic.lower();
        for (int position = first; position < end; position++) {
            add(a, front, 1, position, sources, positions, ends[position - first], ends[position - first + 1]);
            if (front.sides() == 2) {
                int[] start = lower.sources().start();
                add(
                        a,
                        front,
                        0,
                        position,
                        lower.sources().members(),
                        lower.rows(),
                        start[position],
                        start[position + 1]);
            }
        }
    }

    /**
     * Lists a row's entries above the diagonal, and for a symmetric matrix on it. With no branch on them, the cache
     * misses of several rows overlap.
     */
    private int listEntries(Csr a, int position, int from) {
        int[] positionOf = symbolic.positionOfColumn();
        int[] index = a.index();
        int row = symbolic.original(0)[position];
        int before = position + symbolic.sides() - 2;
        int count = from;
        for (int k = a.start()[row], end = a.start()[row + 1]; k < end; k++) {
            int other = positionOf[index[k]];
            sources[count] = k;
            positions[count] = other;
            count += (before - other) >>> 31;
        }
        return count;
    }

    /** Adds some values to a pivot's column, on side 0, or row. Each has its place in A and its other position. */
    private void add(Csr a, Front<V> front, int side, int position, int[] places, int[] others, int from, int to) {
        Panels<V> panels = front.side(side);
        StripKernels<V> kernels = panels.kernels();
        double own = scaling.factors(1 - side)[position];
        double[] scale = scaling.factors(side);
        double[] value = a.value();
        V array = panels.array(rowOf[position]);
        int origin = panels.at(0, rowOf[position]);
        int lane = panels.height() - 1;
        int step = panels.stride(rowOf[position]) >> Integer.bitCount(lane);
        if (complex != null && kernels instanceof ComplexStrips<V> strips) {
            double[] re = complex.real().value();
            double[] im = complex.imaginary();
            double sign = strips.isHermitian() ? -1 : 1; // a row's entries go into its column
            for (int k = from; k < to; k++) {
                int row = rowOf[others[k]];
                double other = scale[others[k]];
                int at = origin + (row & ~lane) * step + (row & lane);
                strips.add(array, at, own * re[places[k]] * other, sign * own * im[places[k]] * other);
            }
            return;
        }
        for (int k = from; k < to; k++) {
            int row = rowOf[others[k]];
            int at = origin + (row & ~lane) * step + (row & lane);
            kernels.set(array, at, kernels.get(array, at) + own * value[places[k]] * scale[others[k]]);
        }
    }
}
