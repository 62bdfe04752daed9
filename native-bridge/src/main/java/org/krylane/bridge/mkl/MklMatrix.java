package org.krylane.bridge.mkl;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import org.krylane.bridge.foreign.NativeLibrary;
import org.krylane.bridge.foreign.NativeMemory;
import org.krylane.kernels.matrix.Csr;

/** A matrix in MKL's inspector-executor interface, with the hints and the optimisation that MKL asks for. */
public final class MklMatrix {
    private static final int NON_TRANSPOSE = 10;
    private static final int GENERAL = 20;
    private static final int SYMMETRIC = 21;
    private static final int TRIANGULAR = 23;
    private static final int LOWER = 40;
    private static final int UPPER = 41;
    private static final int NON_UNIT = 50;
    private static final int UNIT = 51;
    private static final int EXPECTED_CALLS = 100_000;

    /** {@code struct matrix_descr}, which is passed by value. */
    private static final MemoryLayout DESCRIPTION =
            MemoryLayout.structLayout(ValueLayout.JAVA_INT, ValueLayout.JAVA_INT, ValueLayout.JAVA_INT);

    private static final NativeLibrary MKL = Mkl.library();
    private static final FunctionDescriptor PREFIX = FunctionDescriptor.of(
            ValueLayout.JAVA_INT,
            ValueLayout.JAVA_INT,
            ValueLayout.JAVA_DOUBLE,
            ValueLayout.ADDRESS,
            DESCRIPTION,
            ValueLayout.ADDRESS);
    private static final MethodHandle MULTIPLY =
            MKL.handle("mkl_sparse_d_mv", PREFIX.appendArgumentLayouts(ValueLayout.JAVA_DOUBLE, ValueLayout.ADDRESS));
    private static final MethodHandle SOLVE =
            MKL.handle("mkl_sparse_d_trsv", PREFIX.appendArgumentLayouts(ValueLayout.ADDRESS));

    private static final MethodHandle SMOOTH = MKL.handle(
            "mkl_sparse_d_symgs",
            FunctionDescriptor.of(
                    ValueLayout.JAVA_INT,
                    ValueLayout.JAVA_INT,
                    ValueLayout.ADDRESS,
                    DESCRIPTION,
                    ValueLayout.JAVA_DOUBLE,
                    ValueLayout.ADDRESS,
                    ValueLayout.ADDRESS));

    private final MemorySegment handle;
    private final MemorySegment description;

    private MklMatrix(NativeMemory memory, Csr a, String hint, int... kind) {
        MemorySegment start = memory.ints(a.start());
        MemorySegment index = memory.ints(a.index());
        MemorySegment value = memory.doubles(a.value());
        MemorySegment end = start.asSlice(Integer.BYTES);
        handle = memory.create(
                out -> check(
                        MKL.call("mkl_sparse_d_create_csr", out, 0, a.rows(), a.columns(), start, end, index, value)),
                matrix -> MKL.call("mkl_sparse_destroy", matrix));
        description = memory.ints(kind);
        FunctionDescriptor signature = FunctionDescriptor.of(
                ValueLayout.JAVA_INT, ValueLayout.ADDRESS, ValueLayout.JAVA_INT, DESCRIPTION, ValueLayout.JAVA_INT);
        try {
            check((int) MKL.handle(hint, signature).invokeExact(handle, NON_TRANSPOSE, description, EXPECTED_CALLS));
        } catch (Throwable e) {
            throw NativeLibrary.failure(e);
        }
        check(MKL.call("mkl_sparse_optimize", handle));
    }

    /** y = A x. */
    public static SegmentOperator product(NativeMemory memory, Csr a) {
        return new MklMatrix(memory, a, "mkl_sparse_set_mv_hint", GENERAL, LOWER, NON_UNIT)::multiply;
    }

    /** The same for a symmetric matrix, of which MKL gets the upper triangle. That is sometimes faster. */
    public static SegmentOperator symmetricProduct(NativeMemory memory, Csr a) {
        Csr triangle = a.filter((row, column) -> column >= row);
        return new MklMatrix(memory, triangle, "mkl_sparse_set_mv_hint", SYMMETRIC, UPPER, NON_UNIT)::multiply;
    }

    /** Solves with the strictly lower triangle of A and a unit diagonal. */
    public static SegmentOperator lowerSolve(NativeMemory memory, Csr a) {
        Csr triangle = a.filter((row, column) -> column <= row);
        return new MklMatrix(memory, triangle, "mkl_sparse_set_sv_hint", TRIANGULAR, LOWER, UNIT)::solve;
    }

    /** Solves with the upper triangle of A and its diagonal. */
    public static SegmentOperator upperSolve(NativeMemory memory, Csr a) {
        Csr triangle = a.filter((row, column) -> column >= row);
        return new MklMatrix(memory, triangle, "mkl_sparse_set_sv_hint", TRIANGULAR, UPPER, NON_UNIT)::solve;
    }

    /** A forward and a backward Gauss-Seidel sweep on x, for a symmetric matrix. */
    public static SegmentOperator smoother(NativeMemory memory, Csr a) {
        return new MklMatrix(memory, a, "mkl_sparse_set_symgs_hint", SYMMETRIC, UPPER, NON_UNIT)::smooth;
    }

    private void smooth(MemorySegment b, MemorySegment x) {
        try {
            check((int) SMOOTH.invokeExact(NON_TRANSPOSE, handle, description, 1.0, b, x));
        } catch (Throwable e) {
            throw NativeLibrary.failure(e);
        }
    }

    private void multiply(MemorySegment x, MemorySegment y) {
        try {
            check((int) MULTIPLY.invokeExact(NON_TRANSPOSE, 1.0, handle, description, x, 0.0, y));
        } catch (Throwable e) {
            throw NativeLibrary.failure(e);
        }
    }

    private void solve(MemorySegment b, MemorySegment x) {
        try {
            check((int) SOLVE.invokeExact(NON_TRANSPOSE, 1.0, handle, description, b, x));
        } catch (Throwable e) {
            throw NativeLibrary.failure(e);
        }
    }

    private static void check(int status) {
        if (status != 0) {
            throw new IllegalArgumentException("MKL refused the matrix with sparse_status_t " + status);
        }
    }
}
