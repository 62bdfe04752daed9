package org.krylane.multigrid;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;

/** A level of an {@link AlgebraicMethod}: a sparse matrix with any smoother, over its Galerkin product R A P. */
final class MatrixLevel extends VectorLevel {
    private final AlgebraicMethod method;
    private final double[] r;
    private Coarsening.@Nullable Step step;
    private Smoother smoother;
    private @Nullable Link link;

    private record Link(Transfer transfer, CoarseOperator operator, VectorLevel coarse) {}

    /** Without a step the level has nothing below it, because its smoother does all that coarsening could. */
    MatrixLevel(AlgebraicMethod method, LevelMatrix matrix, Coarsening.@Nullable Step step) {
        super(matrix, step == null ? "smoothing only" : step.name());
        this.method = method;
        this.step = step;
        smoother = method.smoothers().apply(matrix.a());
        r = matrix.a().space().newVector();
    }

    @Override
    public @Nullable Level coarsen() {
        LevelMatrix matrix = takeMatrix();
        if (step == null) {
            return null;
        }
        step.transfer().layOut();
        CoarseOperator operator = new CoarseOperator(step.transfer());
        link = new Link(step.transfer(), operator, method.coarseLevel(operator.of(matrix), step.next()));
        step = null; // the next coarsening may hold long vectors
        return link.coarse;
    }

    @Override
    public boolean renew() {
        LevelMatrix matrix = takeMatrix();
        if (!smoother.renew(matrix.a())) {
            smoother = method.smoothers().apply(matrix.a());
        }
        return link == null || link.coarse.assign(link.operator.renew(matrix));
    }

    @Override
    public void presmooth() {
        smoother.presmooth(b(), x(), r);
    }

    @Override
    public void restrict() {
        Link below = Objects.requireNonNull(link);
        below.transfer.restrict(r, below.coarse.b());
    }

    @Override
    public void prolong() {
        Link below = Objects.requireNonNull(link);
        below.transfer.prolong(below.coarse.x(), x());
    }

    @Override
    public void postsmooth() {
        smoother.postsmooth(b(), x(), r);
    }

    @Override
    public CoarseSolver repeat(Cycle cycle) {
        return repeat(cycle, method.cycle(), (x, y) -> smoother.multiply(x, y));
    }

    @Override
    public @Nullable VectorLevel forMultivectors() {
        Smoother wide = smoother.forMultivectors();
        if (wide == null || link == null) {
            return wide == null ? null : new MultivectorLevel(this, wide, method.cycle(), Csr.empty(0, 0), null);
        }
        VectorLevel coarse = link.coarse.forMultivectors();
        return coarse == null ? null : new MultivectorLevel(this, wide, method.cycle(), link.transfer.matrix(), coarse);
    }
}
