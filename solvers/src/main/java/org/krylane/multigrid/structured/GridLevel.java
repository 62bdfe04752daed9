package org.krylane.multigrid.structured;

import java.util.Objects;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.FarLinks;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.matrix.GridMatrix;
import org.krylane.kernels.redblack.LaggedLinks;
import org.krylane.kernels.redblack.Planes;
import org.krylane.multigrid.CycleType;
import org.krylane.multigrid.Level;
import org.krylane.operator.LevelSummary;
import org.krylane.operator.SystemMatrix;
import org.krylane.ranks.Ranks;

/** A grid that one rank holds whole. Under it comes a grid of boxes if that is safe, and else pairwise aggregates. */
public final class GridLevel extends RedBlackLevel {
    private final boolean finest;
    private final @Nullable Grid boxes;
    private @Nullable Values pending;
    private @Nullable Link link;
    private @Nullable LaggedLinks far;

    /** Kept from the first renewal on. */
    private @Nullable GridSurvey renewedSurvey;

    /**
     * A level's matrix, from when it is handed down until the set-up has read it.
     *
     * @param links what is to be added to it
     * @param given the same as the caller gave it, on the finest level
     */
    record Values(
            GridMatrix a,
            FarLinks links,
            GridSurvey survey,
            @Nullable SystemMatrix given) {}

    /** The way to the level under a grid. */
    interface Link extends LaggedLinks.Coarse {
        Level coarse();

        void restrict();

        void prolong();

        /** Hands the coarse level its new values, and returns whether they fit. */
        boolean renew(Values fine);
    }

    public GridLevel(GridMethod method, GridMatrix a, GridSurvey survey, @Nullable SystemMatrix given) {
        this(method, new Values(a, FarLinks.NONE, survey, given), given != null);
    }

    GridLevel(GridMethod method, Values values, boolean finest) {
        super(method, values.a.withCentresOf(values.links), values.a.grid());
        this.finest = finest;
        pending = values;
        boxes = boxesFor(values.a, values.survey);
    }

    private @Nullable Grid boxesFor(GridMatrix a, GridSurvey survey) {
        boolean allowed = !finest || (survey.isWellConditioned() && method().cycle() != CycleType.K);
        return allowed && a.grid().cells() >= GridMethod.SMALLEST ? survey.boxes(finest) : null;
    }

    boolean hasBoxes() {
        return boxes != null;
    }

    @Override
    public Level coarsen() {
        Values values = takeValues();
        link = boxes == null
                ? new AggregateLink(method(), smoother(), values)
                : new BoxLink(method(), smoother(), values, boxes);
        far = values.links.count() == 0 ? null : new LaggedLinks(smoother(), values.links, link);
        return link.coarse();
    }

    @Override
    public void assign(SystemMatrix a) {
        GridMatrix grid = a.structure().gridMatrix();
        pending = null;
        if (grid != null && grid.grid().equals(smoother().board().grid())) {
            assign(grid, a);
        }
    }

    void assign(GridMatrix a, @Nullable SystemMatrix given) {
        renewedSurvey = renewedSurvey == null ? new GridSurvey(method().team(), a) : renewedSurvey.repeat(a);
        pending = new Values(a, FarLinks.NONE, renewedSurvey, given);
    }

    @Override
    public boolean renew() {
        if (pending == null || far != null) {
            return false;
        }
        Values values = takeValues();
        return (!finest || values.survey.fitsFloats())
                && Objects.equals(boxes, boxesFor(values.a, values.survey))
                && smoother().refill(values.a)
                && link().renew(values);
    }

    private Values takeValues() {
        Values values = Objects.requireNonNull(pending);
        pending = null;
        return values;
    }

    private Link link() {
        return Objects.requireNonNull(link);
    }

    @Override
    public void load(double[] b, double[] x) {
        smoother().load(b);
    }

    @Override
    public void store(double[] x) {
        smoother().store(x);
    }

    @Override
    public void presmooth() {
        if (far != null) {
            far.restart();
        }
        super.presmooth();
    }

    @Override
    public void restrict() {
        link().restrict();
        if (far != null) {
            far.restrict();
        }
    }

    @Override
    public void prolong() {
        link().prolong();
        if (far != null) {
            far.prolong();
        }
    }

    @Override
    public void postsmooth() {
        smoother().ascend();
    }

    @Override
    protected void resmooth() {
        if (far == null) {
            smoother().turn();
        } else {
            smoother().ascend();
            far.catchUp();
            smoother().descend(false);
        }
    }

    @Override
    protected DoubleSupplier residualSquare() {
        return smoother().residualSquare(new Planes(0, smoother().board().grid().nz()), Ranks.ALONE);
    }

    @Override
    public LevelSummary summary() {
        return summary(boxes == null ? "pairwise aggregation" : "boxes");
    }
}
