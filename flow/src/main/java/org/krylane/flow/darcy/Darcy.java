package org.krylane.flow.darcy;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.krylane.Status;
import org.krylane.engine.Inner;
import org.krylane.flow.Axis;
import org.krylane.flow.Field;
import org.krylane.flow.FlowBuilder;
import org.krylane.flow.FlowResult;
import org.krylane.flow.Side;
import org.krylane.flow.outer.AssembledSolve;
import org.krylane.flow.outer.Ending;
import org.krylane.flow.outer.FlowSettings;
import org.krylane.flow.outer.Pacer;
import org.krylane.kernels.team.Team;
import org.krylane.krylov.ConjugateGradient;
import org.krylane.krylov.Iteration;
import org.krylane.operator.Context;
import org.krylane.operator.Operator;
import org.krylane.operator.Problem;
import org.krylane.precond.Jacobi;
import org.krylane.ranks.Ranks;
import org.krylane.recipe.Settings;

/**
 * Steady Darcy flow, u = -k grad p and div u = q, by lowest-order Raviart-Thomas elements. The viscosity is 1: divide
 * the permeability by any other. Sides are closed unless something is given on them.
 *
 * {@snippet :
 * DarcyFlow flow = Darcy.in(reservoir).pressure(Side.X_LOW, Field.constant(1)).sources(rates).solve();
 * }
 *
 * <p>The default method is conjugate gradients on the exact Schur complement, with multigrid on its diagonal stand-in.
 * The default tolerance is 1e-8.
 */
public final class Darcy extends FlowBuilder<Darcy> {
    /**
     * The mass residual is relative to the smaller of the right-hand side and this multiple of the fluxes. Behind a
     * tight layer the fluxes are far below what the inlet alone could pass.
     */
    private static final double FLUX_MARGIN = 1000;

    /** The share of the right-hand side below which a residual is rounding error. */
    private static final double ROUNDING = 1e-14;

    private final Reservoir reservoir;
    private final SideCondition[] sides = new SideCondition[6];
    private double @Nullable [] sources;

    private Darcy(Reservoir reservoir) {
        super(1e-8);
        this.reservoir = Objects.requireNonNull(reservoir, "reservoir");
        Arrays.fill(sides, SideCondition.CLOSED);
    }

    /** Starts a problem with all sides closed and no sources. */
    public static Darcy in(Reservoir reservoir) {
        return new Darcy(reservoir);
    }

    /** Gives the pressure on a side. It is taken at the centre of each face. */
    public Darcy pressure(Side side, Field pressure) {
        sides[side.index()] = new SideCondition(true, Objects.requireNonNull(pressure, "pressure"));
        return this;
    }

    /** Gives the flow into the box through each unit of area of a side. Faces that are closed take none. */
    public Darcy inflow(Side side, Field inflow) {
        sides[side.index()] = new SideCondition(false, Objects.requireNonNull(inflow, "inflow"));
        return this;
    }

    /** Gives the volume that each cell adds in a unit of time, negative for a sink. The array is copied. */
    public Darcy sources(double[] rates) {
        Reservoir.checkCount(reservoir.grid(), "the list of sources", rates.length);
        for (int cell = 0; cell < rates.length; cell++) {
            if (!Double.isFinite(rates[cell])) {
                throw new IllegalArgumentException(
                        "the source is " + rates[cell] + " in " + Reservoir.name(reservoir.grid(), cell));
            }
        }
        sources = rates.clone();
        return this;
    }

    /**
     * Solves for the pressures and the fluxes. A region that no pressure side reaches gets a mean pressure of zero.
     *
     * @throws IllegalArgumentException if the sources and inflows of such a region do not balance
     */
    public DarcyFlow solve() {
        return solve(sides, sources, null);
    }

    /**
     * Solves with a pressure of 1 and 0 at the two ends of an axis and all else closed, whatever has been given, so
     * that the result has an {@link DarcyFlow#effectivePermeability effective permeability}.
     */
    public DarcyFlow solveAlong(Axis axis) {
        SideCondition[] ends = new SideCondition[6];
        Arrays.fill(ends, SideCondition.CLOSED);
        ends[axis.low().index()] = new SideCondition(true, Field.constant(1));
        ends[axis.high().index()] = new SideCondition(true, Field.constant(0));
        return solve(ends, null, axis);
    }

    private DarcyFlow solve(SideCondition[] conditions, double @Nullable [] rates, @Nullable Axis along) {
        long start = System.nanoTime();
        FlowSettings settings = chosen();
        try (Team team = new Team(settings.threads())) {
            Context context = Context.of(team, note -> {});
            MixedSystem system = new MixedSystem(team, reservoir, conditions, rates);
            Regions regions = new Regions(system);
            regions.balanceSources();
            double[] p = system.space().newVector();
            Pacer pacer = new Pacer(settings, Ranks.ALONE);
            End end = withMethod(
                    context,
                    system,
                    settings,
                    pacer,
                    iteration -> iterate(system, iteration, pacer, settings.tolerance(), p));
            regions.removeMeans(p);
            double momentum = system.momentumResidual(p);
            Status status = end.status == Status.CONVERGED && momentum > Math.max(settings.tolerance(), 1e-12)
                    ? Status.STAGNATED
                    : end.status;
            FlowResult result = new Ending(
                    status,
                    pacer.iterations(),
                    context.innerIterations().sum(),
                    momentum,
                    end.massResidual,
                    (System.nanoTime() - start) / 1e9);
            double permeability = along == null
                    ? Double.NaN
                    : regions.span(along.index()) ? system.dissipation() * shapeFactor(along) : 0;
            return new DarcyFlow(reservoir, system, p, result, permeability);
        }
    }

    private record End(Status status, double massResidual) {}

    private static End withMethod(
            Context context, MixedSystem system, FlowSettings settings, Pacer pacer, Function<Iteration, End> work) {
        if (settings.isDefault()
                || system.faces.stream()
                        .allMatch(across -> Arrays.stream(across.diagonal).allMatch(entry -> entry == 0))) {
            Problem standIn = Problem.unscaled(context, system.standIn()).assume(true);
            try (Operator m =
                    (settings.isDefault() ? settings.inner() : new Inner(Jacobi.NONE, Map.of())).setUp(standIn)) {
                return work.apply(ConjugateGradient.FCG
                        .factory()
                        .setUp(standIn.derive(standIn.size(), system), m, Settings.DEFAULTS));
            }
        }
        MixedMatrix mixed = MixedMatrix.of(system);
        try (AssembledSolve solve = new AssembledSolve(context, mixed.matrix(), mixed.fluxes(), settings)) {
            return work.apply(mixed.iteration(solve, pacer));
        }
    }

    private static End iterate(MixedSystem system, Iteration iteration, Pacer pacer, double tolerance, double[] p) {
        double[] b = system.space().newVector();
        double rhsNorm = system.imbalance(p, b);
        double[] r = b.clone();
        double norm = rhsNorm;
        double scale = rhsNorm;
        while (true) {
            Status status = pacer.judge(norm == 0 ? 0 : norm / (tolerance * scale), norm);
            if (status != null) {
                return new End(status, norm == 0 ? 0 : norm / scale);
            }
            pacer.startRound(0.9 * Math.max(tolerance * scale, 1e-12 * norm), Integer.MAX_VALUE);
            iteration.run(b, p, r, norm, pacer);
            norm = system.imbalance(p, r);
            double floor = Math.min(1, ROUNDING / tolerance) * rhsNorm;
            scale = Math.max(floor, Math.min(rhsNorm, FLUX_MARGIN * system.fluxNorm()));
        }
    }

    /** The box's length along an axis over its cross-section. */
    private double shapeFactor(Axis along) {
        double factor = 1;
        for (Axis axis : Axis.values()) {
            double length = Arrays.stream(reservoir.cellSizes(axis)).sum();
            factor *= axis == along ? length : 1 / length;
        }
        return factor;
    }
}
