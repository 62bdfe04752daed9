package org.krylane.bridge.mkl;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.krylane.bridge.foreign.NativeMemory;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.kernels.team.Team;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.recipe.Recipe;
import org.krylane.recipe.SetUpCost;
import org.krylane.recipe.UnsuitableMatrixException;

/** MKL's sparse direct solver, told of symmetry and definiteness where the matrix has them. */
public final class Pardiso implements SegmentOperator {
    /** It perturbs small pivots, so its failure proves no singularity, as a {@code COMPLETE_FACTORISATION}'s does. */
    public static final Recipe<PreconditionerFactory> RECIPE = PreconditionerFactory.recipe(
            "pardiso",
            "MKL's direct solver",
            (system, settings) -> MklOperator.of(system, memory -> {
                Pardiso solver = new Pardiso(memory, system.csr(), system.isSymmetric());
                solver.analyseAndFactor(Ordering.NESTED_DISSECTION);
                return solver;
            }),
            new SetUpCost(30));

    private static final int DEFINITE = 2;
    private static final int INDEFINITE = -2;
    private static final int GENERAL = 11;
    private static final int ANALYSE = 11;
    private static final int FACTOR = 22;
    private static final int SOLVE = 33;
    private static final int RELEASE = -1;
    private static final int NOT_DEFINITE = -4;

    // Places in iparm.
    private static final int ORDERING = 1;
    private static final int SCALING = 10;
    private static final int MATCHING = 12;
    private static final int ENTRIES = 17;
    private static final int ZERO_BASED = 34;

    private final MemorySegment state;
    private final MemorySegment type;
    private final MemorySegment options;
    private final MemorySegment phase;
    private final MemorySegment error;
    private final Object[] arguments;

    /** PARDISO's serial orderings. */
    public enum Ordering {
        MINIMUM_DEGREE(0),
        NESTED_DISSECTION(2);

        private final int code;

        Ordering(int code) {
            this.code = code;
        }
    }

    /** Copies the matrix in. */
    public Pardiso(NativeMemory memory, Csr full, boolean symmetric) {
        // The symmetric types take the upper triangle, and every type wants its diagonal stored.
        Csr zeros = Csr.ofDiagonal(new double[full.rows()]);
        Csr a = CsrAlgebra.sum(
                Team.SERIAL, 1, symmetric ? full.filter((row, column) -> column >= row) : full, 1, zeros);
        boolean positive = Arrays.stream(a.diagonal()).allMatch(entry -> entry > 0);
        state = memory.doubles(64);
        type = memory.ints(!symmetric ? GENERAL : positive ? DEFINITE : INDEFINITE);
        options = memory.ints(new int[64]);
        phase = memory.ints(0);
        error = memory.ints(0);
        MemorySegment one = memory.ints(1);
        MemorySegment none = MemorySegment.NULL;
        arguments = new Object[] {
            state,
            one,
            one,
            type,
            phase,
            memory.ints(a.rows()),
            memory.doubles(a.value()),
            memory.ints(a.start()),
            memory.ints(a.index()),
            none,
            one,
            options,
            memory.ints(0),
            none,
            none,
            error
        };
        memory.onClose(this::release);
    }

    /** Does both, and starts again if the matrix proves not to be definite. */
    public void analyseAndFactor(Ordering ordering) {
        analyse(ordering);
        int outcome = run(FACTOR, MemorySegment.NULL, MemorySegment.NULL);
        if (outcome == NOT_DEFINITE && assumesDefinite()) {
            release();
            NativeMemory.setInt(type, 0, INDEFINITE);
            analyseAndFactor(ordering);
        } else {
            check(outcome);
        }
    }

    /** Whether it takes the matrix for definite, as it does a symmetric one with a positive diagonal at first. */
    public boolean assumesDefinite() {
        return NativeMemory.intAt(type, 0) == DEFINITE;
    }

    public void analyse(Ordering ordering) {
        Mkl.library().call("pardisoinit", state, type, options);
        NativeMemory.setInt(options, ZERO_BASED, 1);
        NativeMemory.setInt(options, ORDERING, ordering.code);
        NativeMemory.setInt(options, ENTRIES, -1); // asks for the count
        if (NativeMemory.intAt(type, 0) == INDEFINITE) {
            NativeMemory.setInt(options, SCALING, 1);
            NativeMemory.setInt(options, MATCHING, 1);
        }
        check(run(ANALYSE, MemorySegment.NULL, MemorySegment.NULL));
    }

    /** Factors on the last analysis, for the first time or again. */
    public void factor() {
        check(run(FACTOR, MemorySegment.NULL, MemorySegment.NULL));
    }

    /** Frees the analysis and the factors. */
    public void release() {
        run(RELEASE, MemorySegment.NULL, MemorySegment.NULL);
    }

    /** The nonzeros of the factors. */
    public int entries() {
        return NativeMemory.intAt(options, ENTRIES);
    }

    @Override
    public void apply(MemorySegment b, MemorySegment x) {
        check(run(SOLVE, b, x));
    }

    private int run(int what, MemorySegment b, MemorySegment x) {
        NativeMemory.setInt(phase, 0, what);
        arguments[13] = b;
        arguments[14] = x;
        Mkl.library().call("pardiso", arguments);
        return NativeMemory.intAt(error, 0);
    }

    private static void check(int outcome) {
        if (outcome != 0) {
            String cause = outcome == -2 ? " (out of memory)" : outcome == NOT_DEFINITE ? " (zero pivot)" : "";
            throw new UnsuitableMatrixException("pardiso failed with error " + outcome + cause);
        }
    }
}
