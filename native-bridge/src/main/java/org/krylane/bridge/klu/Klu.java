package org.krylane.bridge.klu;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import org.krylane.bridge.foreign.NativeLibrary;
import org.krylane.bridge.foreign.NativeMemory;
import org.krylane.kernels.matrix.Csr;

/**
 * KLU on one matrix, phase by phase, with its default scaling, pivot tolerance and block triangular form. Only the
 * constructor copies, so that each phase can be timed as a C program would see it.
 */
public final class Klu {
    // Offsets in bytes: est_flops in klu_symbolic, and n, lnz, unz and nzoff in klu_numeric.
    private static final long ESTIMATED_FLOPS = 8;
    private static final long ROWS = 0;
    private static final long LOWER_ENTRIES = 8;
    private static final long UPPER_ENTRIES = 12;
    private static final long OFF_BLOCK_ENTRIES = 160;

    private final int rows;
    private final MemorySegment start;
    private final MemorySegment index;
    private final MemorySegment values;
    private final KluCommon common;

    /** KLU frees an object through a pointer to the pointer. */
    private final MemorySegment cell;

    private MemorySegment symbolic = MemorySegment.NULL;
    private MemorySegment numeric = MemorySegment.NULL;

    /** The orderings of a diagonal block. */
    public enum Ordering {
        /** Minimum degree on A + A', which is the default. */
        AMD(0),
        /** Minimum degree on A' A, which allows for any row interchanges. */
        COLAMD(1);

        private final int code;

        Ordering(int code) {
            this.code = code;
        }
    }

    /** Copies a square matrix in, by columns. */
    public Klu(NativeMemory memory, Csr a) {
        if (a.rows() != a.columns()) {
            throw new IllegalArgumentException(
                    "klu needs a square matrix, but this one is " + a.rows() + " x " + a.columns());
        }
        common = KluCommon.of(KluLibrary.library(), memory);
        Csr columns = a.transpose();
        rows = a.rows();
        start = memory.ints(columns.start());
        index = memory.ints(columns.index());
        values = memory.doubles(columns.value());
        cell = memory.doubles(1);
        memory.onClose(this::release);
    }

    /** Finds the blocks and orders them. */
    public void analyse(Ordering ordering) {
        release();
        common.setOrdering(ordering.code);
        try {
            symbolic = (MemorySegment) Calls.ANALYSE.invokeExact(rows, start, index, common.struct());
        } catch (Throwable e) {
            throw NativeLibrary.failure(e);
        }
        common.check();
    }

    /** The multiply-adds that the analysis expects if no rows are interchanged. It is negative unless that used AMD. */
    public double estimatedWork() {
        return fields(symbolic, ESTIMATED_FLOPS + Double.BYTES, "an analysis").get(JAVA_DOUBLE, ESTIMATED_FLOPS) / 2;
    }

    /** Factors with partial pivoting. */
    public void factor() {
        numeric = free("klu_free_numeric", numeric);
        try {
            numeric = (MemorySegment) Calls.FACTOR.invokeExact(start, index, values, symbolic, common.struct());
        } catch (Throwable e) {
            throw NativeLibrary.failure(e);
        }
        common.check();
    }

    /** The matrix's values, column by column. The next factorisation reads whatever is written here. */
    MemorySegment values() {
        return values;
    }

    /** Factors with the last pivots, however bad they have become. */
    public void factorAgain() {
        try {
            Calls.REFACTOR.invokeExact(start, index, values, symbolic, numeric, common.struct());
        } catch (Throwable e) {
            throw NativeLibrary.failure(e);
        }
        common.check();
    }

    /** Overwrites a right-hand side with the answer. */
    public void solve(MemorySegment b) {
        if (b.byteSize() < (long) rows * Double.BYTES) {
            throw new IllegalArgumentException("b is shorter than the matrix's " + rows + " rows");
        }
        try {
            Calls.SOLVE.invokeExact(symbolic, numeric, rows, 1, b, common.struct());
        } catch (Throwable e) {
            throw NativeLibrary.failure(e);
        }
        common.check();
    }

    /** The nonzeros of L and U with the diagonal counted once, and those of the matrix outside the diagonal blocks. */
    public long entries() {
        MemorySegment fields = fields(numeric, OFF_BLOCK_ENTRIES + Integer.BYTES, "factors");
        return (long) fields.get(JAVA_INT, LOWER_ENTRIES)
                + fields.get(JAVA_INT, UPPER_ENTRIES)
                - fields.get(JAVA_INT, ROWS)
                + fields.get(JAVA_INT, OFF_BLOCK_ENTRIES);
    }

    /** Frees the factors and the analysis. */
    public void release() {
        numeric = free("klu_free_numeric", numeric);
        symbolic = free("klu_free_symbolic", symbolic);
    }

    private MemorySegment free(String function, MemorySegment object) {
        if (object.address() != 0) {
            cell.set(ADDRESS, 0, object);
            KluLibrary.library().call(function, cell, common.struct());
        }
        return MemorySegment.NULL;
    }

    @SuppressWarnings("restricted")
    private static MemorySegment fields(MemorySegment object, long bytes, String what) {
        if (object.address() == 0) {
            throw new IllegalStateException("klu needs " + what + " first");
        }
        return object.reinterpret(bytes);
    }

    /** Holds handles that can be made only once KLU is known to be there. The status tells what a result would. */
    private static final class Calls {
        static final MethodHandle ANALYSE = making("klu_analyze", JAVA_INT, ADDRESS, ADDRESS, ADDRESS);
        static final MethodHandle FACTOR = making("klu_factor", ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS);
        static final MethodHandle REFACTOR = KluLibrary.library().handle("klu_refactor", NativeLibrary.pointers(6));
        static final MethodHandle SOLVE = KluLibrary.library()
                .handle("klu_solve", FunctionDescriptor.ofVoid(ADDRESS, ADDRESS, JAVA_INT, JAVA_INT, ADDRESS, ADDRESS));

        private static MethodHandle making(String function, MemoryLayout... arguments) {
            return KluLibrary.library().handle(function, FunctionDescriptor.of(ADDRESS, arguments));
        }
    }
}
