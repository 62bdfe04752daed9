package org.krylane.multigrid.amg;

import java.util.List;
import org.krylane.multigrid.AlgebraicMethod;
import org.krylane.multigrid.Coarsening;
import org.krylane.multigrid.CycleType;
import org.krylane.multigrid.LevelMatrix;
import org.krylane.multigrid.Multigrid;
import org.krylane.multigrid.SliceLevel;
import org.krylane.multigrid.aggregation.PairwiseAggregation;
import org.krylane.multigrid.aggregation.SmoothedAggregation;
import org.krylane.multigrid.classical.ClassicalCoarsening;
import org.krylane.multigrid.distributed.SlabLevel;
import org.krylane.multigrid.smoother.Smoothers;
import org.krylane.multigrid.structured.GridMethod;
import org.krylane.operator.Nodes;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.prepared.PreparedInverse;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.Property;
import org.krylane.recipe.Recipe;
import org.krylane.recipe.SetUpCost;
import org.krylane.recipe.Settings;
import org.krylane.recipe.UnsuitableMatrixException;

/**
 * Multigrid from the matrix alone, in the fastest form that is safe for it: boxes in floats on a grid, with aggregates
 * by strength under one that has jumps; smoothed aggregation for a system of equations; and else classical coarsening,
 * or pairwise aggregation if the rows lack the balance that its interpolation assumes.
 */
public final class Amg {
    private static final String PAIRWISE = "pairwise";
    private static final String CLASSICAL = "classical";
    private static final String SMOOTHED = "smoothed";

    public static final Parameter<String> COARSENING = Parameter.choice(
            "coarsening",
            List.of("auto", PAIRWISE, CLASSICAL, SMOOTHED),
            "auto takes the grid fast path, smoothed aggregation for nodes of several unknowns, or else classical");
    public static final Parameter<Integer> BLOCK_SIZE = Parameter.integer(
            "block-size", 1, 1, 64, "unknowns at each node; unless it is set, it is found from the matrix");
    public static final Parameter<Double> STRENGTH = Parameter.real(
            "strength",
            Double.NaN,
            value -> value > 0 && value < 1,
            "between 0 and 1",
            "the threshold of a strong coupling; auto is 0.3, or 0.04 for smoothed aggregation");
    public static final Parameter<Integer> COARSEST = Parameter.integer(
            "coarsest",
            0,
            0,
            5000,
            "the most unknowns of the last level, which is factored as dense; 0 is 40 to 200, by the size");
    public static final Parameter<double[][]> NEAR_NULL =
            Parameter.object("near-null", new double[0][]).inCallersUnitsIf(given -> given.length > 0);
    public static final Recipe<PreconditionerFactory> RECIPE = Recipe.of(
            "amg",
            "algebraic multigrid, with a fast path for grids",
            (PreconditionerFactory.Collective) (system, settings) -> setUp(system.matrix("amg"), settings),
            COARSENING,
            CycleType.PARAMETER,
            Smoothers.KIND,
            Smoothers.SWEEPS,
            BLOCK_SIZE,
            STRENGTH,
            COARSEST,
            Recipe.LINEAR,
            Property.MULTIGRID,
            new SetUpCost(12));

    private Amg() {}

    private static Operator setUp(SystemMatrix system, Settings settings) {
        boolean distributed = system.ranks().areSeveral();
        if (distributed && !Smoothers.runsAcrossRanks(settings)) {
            throw new UnsuitableMatrixException("across ranks, amg smooths with gauss-seidel or ilu only; other forms"
                    + " can be the local solver of schwarz");
        }
        Nodes nodes = nodesOf(system, settings);
        String named = settings.get(COARSENING);
        double strength = settings.get(STRENGTH);
        if (named.equals(PAIRWISE) && !Double.isNaN(strength)) {
            throw new IllegalArgumentException(
                    "amg takes a strength only with classical coarsening or smoothed aggregation");
        }
        if (nodes.areScalar() && named.equals(Parameter.AUTO) && Double.isNaN(strength)) {
            AlgebraicMethod below = method(system, settings, CycleType.K);
            Operator grid = distributed
                    ? Smoothers.isGaussSeidel(settings) ? SlabLevel.setUp(system, settings, below) : null
                    : GridMethod.setUp(system, settings, below);
            if (grid != null) {
                return grid;
            }
        }
        return algebraic(system, nodes, settings);
    }

    private static Operator algebraic(SystemMatrix system, Nodes nodes, Settings settings) {
        system.ranks().agree(() -> checked(system));
        String named = settings.get(COARSENING);
        double strength = settings.get(STRENGTH);
        boolean given = !Double.isNaN(strength);
        String usual = given || system.properties().hasBalancedRows() ? CLASSICAL : PAIRWISE;
        String coarsening = !nodes.areScalar() ? SMOOTHED : named.equals(Parameter.AUTO) ? usual : named;
        boolean classical = coarsening.equals(CLASSICAL);
        boolean convective = classical && system.properties().isConvective();
        AlgebraicMethod method = method(
                system,
                convective && !settings.isSet(Smoothers.KIND) ? settings.with(Smoothers.KIND, "ilu") : settings,
                classical ? CycleType.V : CycleType.K);
        return PreparedInverse.renumbered(system, nodes, (a, renumbered) -> {
            Coarsening first = switch (coarsening) {
                case SMOOTHED ->
                    SmoothedAggregation.of(a, renumbered.nearNull(), given ? strength : SmoothedAggregation.THRESHOLD);
                case CLASSICAL ->
                    new ClassicalCoarsening(given ? strength : ClassicalCoarsening.THRESHOLD, !convective);
                default -> new PairwiseAggregation();
            };
            boolean slices = classical
                    && a.isSymmetric()
                    && !a.ranks().areSeveral()
                    && method.cycle() == CycleType.V
                    && Smoothers.isOneGaussSeidelSweep(settings);
            return new Multigrid(
                    slices ? SliceLevel.of(method, a, first) : method.level(LevelMatrix.given(a), first),
                    a.isSymmetric());
        });
    }

    private static AlgebraicMethod method(SystemMatrix a, Settings settings, CycleType usual) {
        return new AlgebraicMethod(
                level -> Smoothers.of(level, settings),
                CycleType.of(settings, usual),
                settings.get(COARSEST) > 0 ? settings.get(COARSEST) : AlgebraicMethod.coarsestFor(a.globalSize()));
    }

    /** The nodes that the settings give, or else those of the matrix. */
    private static Nodes nodesOf(SystemMatrix a, Settings settings) {
        double[][] vectors = settings.get(NEAR_NULL);
        String coarsening = settings.get(COARSENING);
        if (!coarsening.equals(Parameter.AUTO) && !coarsening.equals(SMOOTHED)) {
            if (settings.get(BLOCK_SIZE) > 1 || vectors.length > 0) {
                throw new IllegalArgumentException(
                        "amg takes blocks and near-null vectors only with smoothed aggregation");
            }
            return Nodes.consecutive(1, a.globalSize());
        }
        if (!settings.isSet(BLOCK_SIZE) && vectors.length == 0) {
            return nodesOf(a);
        }
        Nodes known = a.nodes();
        Nodes nodes = !settings.isSet(BLOCK_SIZE) || settings.get(BLOCK_SIZE) == known.size()
                ? known
                : Nodes.consecutive(settings.get(BLOCK_SIZE), a.globalSize()).withNearNull(known.nearNull());
        return vectors.length == 0 ? nodes : a.ranks().agree(() -> nodes.withGivenNearNull(vectors, a.size()));
    }

    /**
     * The nodes by which a matrix is coarsened. Unless the caller has described them, a matrix whose couplings are
     * nearly all negative, or that is not symmetric, does better as one scalar equation.
     */
    public static Nodes nodesOf(SystemMatrix a) {
        boolean scalar = a.description().nodes() == null && (a.properties().isNearlyAnMMatrix() || !a.isSymmetric());
        Nodes nodes = scalar ? Nodes.consecutive(1, a.globalSize()) : a.nodes();
        if (nodes.size() > 1 && nodes.nearNull().length == 0) {
            a.context()
                    .note("the matrix has " + nodes.size() + " unknowns at each node; if it is of an elastic body, the"
                            + " nodes' coordinates would help multigrid");
        }
        return nodes;
    }

    /** Smoothers divide by the diagonal. An empty row is a null vector, which is no fault. */
    private static SystemMatrix checked(SystemMatrix system) {
        double[] diagonal = system.diagonal();
        for (int row = 0; row < diagonal.length; row++) {
            if (diagonal[row] == 0 && system.csr().absoluteSum(row) > 0) {
                throw UnsuitableMatrixException.zeroDiagonal("amg", row);
            }
        }
        return system;
    }
}
