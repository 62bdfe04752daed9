package org.krylane.multigrid.distributed;

import java.lang.foreign.ValueLayout;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.matrix.GridMatrix;
import org.krylane.kernels.redblack.BoxTransfer;
import org.krylane.kernels.redblack.Planes;
import org.krylane.kernels.redblack.RedBlackSmoother;
import org.krylane.kernels.team.Team;
import org.krylane.multigrid.AlgebraicMethod;
import org.krylane.multigrid.CycleType;
import org.krylane.multigrid.Level;
import org.krylane.multigrid.structured.BoxCoarsening;
import org.krylane.multigrid.structured.GridLevel;
import org.krylane.multigrid.structured.GridMethod;
import org.krylane.multigrid.structured.GridMultigrid;
import org.krylane.multigrid.structured.GridSurvey;
import org.krylane.multigrid.structured.RedBlackLevel;
import org.krylane.operator.LevelSummary;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.ranks.Ranks;
import org.krylane.ranks.Redistribution;
import org.krylane.ranks.Span;
import org.krylane.recipe.Settings;

/**
 * A grid that is cut between planes among the ranks. Each holds a slab with as many ghost planes as a call of the
 * smoother has half-sweeps, and repeats its neighbours' work on them. So one exchange serves a whole call, and the
 * cycle is the one that a single process runs. Small levels are gathered on every rank.
 */
public final class SlabLevel extends RedBlackLevel {
    /** Below this size a level costs less to repeat on every rank than its messages would. */
    private static final int GATHERED = 40_000;

    private final Slab slab;
    private final Planes planes;
    private final Consumer<float[]> ghosts;
    private @Nullable Values pending;
    private @Nullable Link link;

    /** On the finest level, the moves between the caller's rows and the slab's own cells, if those differ. */
    private @Nullable Moves moves;

    private record Values(GridMatrix a, GridSurvey survey, Grid boxes) {}

    /** {@code share} fills in the coarse right-hand side once each rank has written its own planes. */
    private record Link(RedBlackSmoother coarse, BoxTransfer transfer, Consumer<float[]> share) {}

    private record Moves(Redistribution inwards, Redistribution outwards, double[] own) {}

    private SlabLevel(GridMethod method, Slab slab, Values values) {
        super(method, values.a, slab.whole());
        this.slab = slab;
        planes = slab.planes();
        pending = values;
        ghosts = slab.ghostsOf(smoother().board());
    }

    /** The multigrid for a matrix, or null, on all ranks, if the matrix or the settings do not allow the fast path. */
    public static @Nullable Operator setUp(SystemMatrix system, Settings settings, AlgebraicMethod algebraic) {
        Ranks ranks = system.ranks();
        DistributedGrid finder = new DistributedGrid(system);
        Grid whole = CycleType.of(settings, CycleType.W) == CycleType.K ? null : finder.find();
        if (whole == null || whole.nz() < 2 * ranks.size()) {
            return null;
        }
        Slab slab = Slab.of(ranks, whole, cut(whole, ranks), 2 * GridMethod.sweeps(settings));
        GridMatrix a = finder.matrixOn(slab);
        if (a == null) {
            return null;
        }
        GridSurvey survey = new GridSurvey(system.team(), a);
        double scale = -ranks.max(-survey.scale());
        Grid boxes = agreedBoxes(slab, survey.boxes(true));
        if (!ranks.all(survey.fitsFloats() && survey.isWellConditioned() && survey.scale() < 1e6 * scale)
                || boxes == null) {
            return null;
        }
        SlabLevel finest =
                new SlabLevel(GridMethod.of(system, scale, settings, algebraic), slab, new Values(a, survey, boxes));
        finest.receiveFrom(system.rows().span());
        return new GridMultigrid(finest, system.isSymmetric());
    }

    /** Cuts at planes that stay even for as long as the levels are large, if there are enough of them. */
    private static Span cut(Grid whole, Ranks ranks) {
        int unit = 2;
        for (double cells = whole.allCells() / 8.0;
                cells > GATHERED && whole.nz() / (2 * unit) >= 4 * ranks.size();
                cells /= whole.ny() == 1 ? 4 : 8) {
            unit *= 2;
        }
        return Span.share(whole.nz(), unit, ranks.rank(), ranks.size());
    }

    /** The whole coarse grid, halved along the axes on which all ranks agree, or null. */
    private static @Nullable Grid agreedBoxes(Slab slab, @Nullable Grid local) {
        int[] lengths = new int[3];
        for (int axis = 0; axis < 3; axis++) {
            boolean halved = slab.ranks()
                    .all(local != null && local.length(axis) < slab.grid().length(axis));
            lengths[axis] = Math.ceilDiv(slab.whole().length(axis), halved ? 2 : 1);
        }
        Grid boxes = new Grid(lengths[0], lengths[1], lengths[2]);
        return boxes.equals(slab.whole()) ? null : boxes;
    }

    private void receiveFrom(Span rows) {
        Span own = slab.cells(slab.own());
        if (!slab.ranks().all(own.equals(rows))) {
            moves = new Moves(
                    new Redistribution(slab.ranks(), rows, own, ValueLayout.JAVA_DOUBLE),
                    new Redistribution(slab.ranks(), own, rows, ValueLayout.JAVA_DOUBLE),
                    new double[own.length()]);
        }
    }

    @Override
    public Level coarsen() {
        Values values = Objects.requireNonNull(pending);
        pending = null;
        Team team = method().team();
        Grid whole = values.boxes;
        int factor = whole.nz() < slab.whole().nz() ? 2 : 1;
        GridMatrix piece = BoxCoarsening.coarsen(
                team,
                values.a,
                values.survey,
                whole.withPlanes(Math.ceilDiv(values.a.grid().nz(), factor)));
        Span own = new Span(slab.own().first() / factor, Math.ceilDiv(slab.own().end(), factor));
        Slab coarse = Slab.of(slab.ranks(), whole, own, 2 * method().sweeps());
        Function<Slab, GridMatrix> collect = target -> target.collect(
                coarse.cells(own),
                piece.grid().index(0, 0, planes.first() / factor),
                piece.centre(),
                axis -> piece.above()[axis],
                piece.isSymmetric() ? null : axis -> piece.below()[axis]);
        if (whole.allCells() > GATHERED && slab.ranks().all(own.first() % 2 == 0 && own.length() >= 2)) {
            GridMatrix matrix = collect.apply(coarse);
            GridSurvey survey = new GridSurvey(team, matrix);
            Grid boxes = agreedBoxes(coarse, survey.boxes(false));
            if (boxes != null) {
                SlabLevel level = new SlabLevel(method(), coarse, new Values(matrix, survey, boxes));
                return linkTo(level, coarse, level.ghosts);
            }
        }
        GridMatrix matrix = collect.apply(coarse.gathered());
        GridLevel level = new GridLevel(method(), matrix, new GridSurvey(team, matrix), null);
        return linkTo(
                level,
                coarse.gathered(),
                coarse.gathered().ghostsOf(level.smoother().board()));
    }

    private Level linkTo(RedBlackLevel level, Slab coarse, Consumer<float[]> share) {
        BoxTransfer transfer = new BoxTransfer(method().team(), smoother(), planes, level.smoother(), coarse.planes());
        link = new Link(level.smoother(), transfer, share);
        return level;
    }

    @Override
    public void load(double[] b, double[] x) {
        if (moves != null) {
            moves.inwards.run(b, 0, moves.own, 0);
        }
        smoother().load(moves == null ? b : moves.own, planes);
        ghosts.accept(smoother().rhs());
    }

    @Override
    public void store(double[] x) {
        smoother().store(moves == null ? x : moves.own, planes);
        if (moves != null) {
            moves.outwards.run(moves.own, 0, x, 0);
        }
    }

    @Override
    public void restrict() {
        Link below = Objects.requireNonNull(link);
        below.transfer.restrict();
        below.share.accept(below.coarse.rhs());
    }

    @Override
    public void prolong() {
        Objects.requireNonNull(link).transfer.prolong();
    }

    @Override
    public void postsmooth() {
        ghosts.accept(smoother().iterate());
        smoother().ascend();
    }

    @Override
    protected void resmooth() {
        postsmooth();
        ghosts.accept(smoother().iterate());
        smoother().descend(false);
    }

    @Override
    protected DoubleSupplier residualSquare() {
        return smoother().residualSquare(planes, slab.ranks());
    }

    @Override
    public LevelSummary summary() {
        return summary("boxes, in slabs");
    }
}
