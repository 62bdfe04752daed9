package org.krylane.perf.bench;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.krylane.bridge.mkl.MklIlu0;
import org.krylane.bridge.mkl.MklKrylov;
import org.krylane.bridge.mkl.SegmentOperator;
import org.krylane.kernels.spmv.Layouts;
import org.krylane.krylov.Gmres;
import org.krylane.krylov.InnerSolve;
import org.krylane.operator.Operator;
import org.krylane.precond.IncompleteFactorisation;
import org.krylane.precond.Jacobi;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.precond.TriangularFactors;

/** Five cycles of FGMRES(12), since both sides must do the same iterations to be compared. */
record FgmresWorkload(boolean preconditioned) implements SparseWorkload {
    private static final int RESTART = 12;
    private static final int ITERATIONS = 5 * RESTART;

    @Override
    public List<String> variants() {
        return List.of("double", "float");
    }

    @Override
    public Implementation ours(Fixture f, String variant) {
        Operator m =
                PreconditionerFactory.setUp(preconditioned ? IncompleteFactorisation.ILU0 : Jacobi.NONE, f.problem);
        InnerSolve solve = InnerSolve.of(
                f.problem, Gmres.FGMRES.with(Gmres.RESTART, RESTART).with(Gmres.BASIS, variant), m, 0, ITERATIONS);
        solve.apply(f.x, f.y);
        if (solve.iterations() != ITERATIONS) {
            throw new IllegalArgumentException(
                    "the system is solved exactly in fewer than " + ITERATIONS + " iterations");
        }
        long stored = Layouts.choose(f.a, f.problem.structure().diagonals()).bytes()
                + (m instanceof TriangularFactors lu
                        ? lu.forward().bytes() + lu.backward().bytes()
                        : 0);
        // An iteration reads half the basis twice, on average, and its new vector five times.
        double basis = variant.equals("float") ? RESTART / 2.0 : RESTART;
        long traffic = ITERATIONS * (stored + f.vectors(basis + 1 + (preconditioned ? 10 : 6)));
        long footprint = stored + f.vectors((preconditioned ? 2 : 1) * basis + 4);
        return new Implementation("restart 12", variant, () -> solve.apply(f.x, f.y), traffic, footprint);
    }

    @Override
    public Implementation peer(Fixture f) {
        SegmentOperator m = preconditioned ? MklIlu0.setUp(f.memory, f.a) : null;
        MklKrylov krylov = new MklKrylov(f.memory, f.size, RESTART, f.mklProduct(), m);
        return Implementation.peer("dfgmres", () -> {
            AtomicInteger done = new AtomicInteger();
            krylov.solve(f.nativeX, f.nativeY, residual -> done.incrementAndGet() < ITERATIONS);
        });
    }
}
