package org.krylane.perf.bench;

import java.lang.foreign.MemorySegment;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.krylane.bridge.foreign.NativeMemory;
import org.krylane.bridge.mkl.MklMatrixRoutines;
import org.krylane.bridge.mkl.MklMatrixRoutines.Entries;
import org.krylane.kernels.dense.Panels;
import org.krylane.kernels.dense.StripKernels;
import org.krylane.kernels.dense.Strips;
import org.krylane.kernels.team.Team;

/** What a dense kernel is measured on: an order, a precision, a team, and the same matrices in both layouts. */
final class DenseFixture<V> implements AutoCloseable {

    final int order;
    final StripKernels<V> kernels;
    final Team team;
    final MklMatrixRoutines mkl;
    private final NativeMemory memory = new NativeMemory();

    private DenseFixture(int order, StripKernels<V> kernels, int threads) {
        this.order = order;
        this.kernels = kernels;
        team = new Team(threads);
        mkl = new MklMatrixRoutines(memory, kernels.bytes() == Float.BYTES);
    }

    static DenseFixture<?> of(int order, String precision, int threads) {
        return precision.equals("float")
                ? new DenseFixture<>(order, Strips.FLOATS, threads)
                : new DenseFixture<>(order, Strips.DOUBLES, threads);
    }

    /** The name of the variant. */
    String precision() {
        return isInFloats() ? "float" : "double";
    }

    boolean isInFloats() {
        return kernels.bytes() == Float.BYTES;
    }

    /**
     * The identity plus random entries whose norm is about 0.6. So it is equilibrated and well conditioned, its
     * symmetric form is definite, and no factorisation interchanges its rows.
     */
    Entries random(int seed) {
        double largest = 0.5 / Math.sqrt(order);
        return (row, column) -> row == column
                ? 1
                : new SplittableRandom(((long) seed * order + row) * order + column).nextDouble(-largest, largest);
    }

    Panels<V> panels(boolean lower, int rows, int columns, Entries entries) {
        Panels<V> a = Panels.of(kernels, lower, rows, columns);
        for (int column = 0; column < columns; column++) {
            for (int row = lower ? column : 0; row < rows; row++) {
                a.set(row, column, entries.get(row, column));
            }
        }
        return a;
    }

    /** Copies a matrix to another of its shape. */
    void copy(Panels<V> from, Panels<V> to) {
        for (int column = 0; column < from.columns(); column = from.blockEnd(column)) {
            int row = from.isLower() ? column : 0;
            int length = from.at(from.rows(), column) - from.at(row, column);
            kernels.copy(from.array(column), from.at(row, column), to.array(column), to.at(row, column), length);
        }
    }

    /** MKL's side, for a routine that overwrites a matrix of {@code order} rows with these entries. */
    DenseWorkload.Run peer(int columns, Entries entries, Function<MemorySegment, MklMatrixRoutines.Call> routine) {
        MemorySegment original = mkl.matrix(order, columns, entries);
        MemorySegment operand = mkl.matrix(order, columns, entries);
        MklMatrixRoutines.Call call = routine.apply(operand);
        return new DenseWorkload.Run(
                call.name(), () -> operand.copyFrom(original), call.work(), mkl.entries(operand, order));
    }

    @Override
    public void close() {
        team.close();
        memory.close();
    }
}
