package org.krylane.multigrid.structured;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Reassembly;
import org.krylane.kernels.redblack.AggregateTransfer;
import org.krylane.kernels.redblack.RedBlackSmoother;
import org.krylane.kernels.team.Team;
import org.krylane.multigrid.CoarseOperator;
import org.krylane.multigrid.Level;
import org.krylane.multigrid.LevelMatrix;
import org.krylane.multigrid.VectorLevel;
import org.krylane.multigrid.aggregation.Aggregates;
import org.krylane.multigrid.aggregation.PairwiseAggregation;
import org.krylane.multigrid.aggregation.PiecewiseConstant;
import org.krylane.operator.Lazy;
import org.krylane.operator.SystemMatrix;

/** The way from a grid in floats to pairwise aggregates of its cells, in doubles. */
final class AggregateLink implements GridLevel.Link {
    /** Steps between aggregates overstate the energy of a smooth error, so the correction from them falls short. */
    private static final double OVER_CORRECTION = 1.4;

    private final GridMethod method;
    private final AggregateTransfer transfer;
    private final VectorLevel coarse;
    private final double weight;
    private final int[] aggregateOf;

    /** These two are made at the first renewal. The second is a coarse grid's matrix by rows. */
    private final Supplier<CoarseOperator> operator;

    private @Nullable Rows rows;

    private record Rows(SystemMatrix matrix, Reassembly reassembly) {}

    AggregateLink(GridMethod method, RedBlackSmoother fine, GridLevel.Values values) {
        this.method = method;
        Team team = method.team();
        SystemMatrix a = values.given() != null ? values.given() : byRows(values);
        Aggregates aggregates = PairwiseAggregation.aggregate(a);
        LevelMatrix matrix = new CoarseOperator(new PiecewiseConstant(team, aggregates))
                .of(LevelMatrix.given(
                        a, values.a().withCentresOf(values.links()).centre()));
        aggregateOf = aggregates.aggregateOf();
        operator = Lazy.of(() -> new CoarseOperator(new PiecewiseConstant(team, aggregates)));
        coarse = method.algebraic().coarseLevel(matrix, new PairwiseAggregation());
        transfer = new AggregateTransfer(team, fine, aggregates.aggregateOf(), aggregates.count());
        weight = values.given() != null && a.isSymmetric() ? OVER_CORRECTION : 1;
    }

    private SystemMatrix byRows(GridLevel.Values values) {
        return SystemMatrix.of(method.context(), values.a().toCsr(values.links()))
                .assume(method.symmetric());
    }

    @Override
    public int placeOf(int cell) {
        return aggregateOf[cell];
    }

    @Override
    public void addToRhs(int place, float residual) {
        coarse.b()[place] += residual;
    }

    @Override
    public float correction(int place) {
        return (float) (weight / method.scale() * coarse.x()[place]);
    }

    @Override
    public Level coarse() {
        return coarse;
    }

    @Override
    public void restrict() {
        transfer.restrict(coarse.b());
    }

    @Override
    public void prolong() {
        transfer.prolong(weight, coarse.x());
    }

    @Override
    public boolean renew(GridLevel.Values fine) {
        SystemMatrix a = fine.given();
        if (a == null && rows == null) {
            a = byRows(fine);
            rows = new Rows(a, new Reassembly(method.team(), a.csr()));
        } else if (a == null && rows != null && rows.reassembly.run(fine.a()::addRow) && rows.matrix.refill()) {
            a = rows.matrix;
        }
        return a != null
                && coarse.assign(
                        operator.get().renew(LevelMatrix.given(a, fine.a().centre())));
    }
}
