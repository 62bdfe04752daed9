package org.krylane.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.krylane.auto.Option.Odds;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Grid;
import org.krylane.krylov.BiCgStab;
import org.krylane.krylov.DeflatedCg;
import org.krylane.multigrid.amg.Amg;
import org.krylane.multigrid.structured.GridMethod;
import org.krylane.operator.MatrixProperties;
import org.krylane.operator.Nodes;
import org.krylane.operator.SystemMatrix;
import org.krylane.precond.IncompleteFactorisation;
import org.krylane.precond.Jacobi;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.precond.ZebraLines;
import org.krylane.recipe.Recipe;

/** The iterative preconditioners that suit a matrix, each for a property that its reason states. */
final class Options {
    /** With rows this dominant Jacobi needs some twenty iterations, which cost less than any other set-up. */
    private static final double DOMINANT = 0.75;

    /** Up to this size a saddle-point system's block preconditioner gets fewer iterations to prove itself. */
    private static final int SMALL = 20_000;

    /**
     * Rows that outweigh their diagonal entries by more have unknowns in several units, and their sums mean nothing.
     */
    private static final double ONE_UNIT = 16;

    /** Multigrid gains a digit in two cycles where it works as it should. */
    private static final int USUAL_CYCLES = 16;

    private final SystemMatrix system;
    private final Csr a;
    private final MatrixProperties properties;
    private final boolean alone;
    private final List<Option> list = new ArrayList<>();

    private Options(SystemMatrix system) {
        this.system = system;
        a = system.csr();
        properties = system.properties();
        alone = !system.ranks().areSeveral();
    }

    /** All ranks call this together. */
    static List<Option> of(SystemMatrix system) {
        Options options = new Options(system);
        options.addEasy();
        if (options.list.isEmpty()) {
            options.addJacobiForExpander();
        }
        options.addMultigrid();
        if (options.alone && options.properties.hasFullDiagonal()) {
            options.addIncompleteFactors();
        }
        return options.list;
    }

    /** The first of those, if it needs no coarse levels and no estimate of the graph. */
    static Optional<Option> ofEasySystem(SystemMatrix system) {
        Options options = new Options(system);
        options.addEasy();
        return options.list.stream().findFirst();
    }

    static Option ofSaddlePoint(SystemMatrix a, Recipe<PreconditionerFactory> blocks) {
        return new Option(
                new Candidate(blocks, "the matrix is a saddle-point system", a.size() > SMALL ? 400 : 100),
                a.description().split() > 0 ? Odds.OBVIOUS : a.isSymmetric() ? Odds.LIKELY : Odds.DOUBTFUL,
                Cost.ofMultigrid(a.csr(), a.isSymmetric() ? 100 : 250).times(1.3));
    }

    static boolean isWaveProblem(SystemMatrix a) {
        return a.isSymmetric() && a.properties().hasNegativeShift();
    }

    private void add(Recipe<PreconditionerFactory> recipe, String reason, int budget, Odds odds, Cost cost) {
        list.add(new Option(new Candidate(recipe, reason, budget), odds, cost));
    }

    private void addEasy() {
        if (properties.dominance() <= DOMINANT) {
            add(Jacobi.RECIPE, "the diagonal dominates", 60, Odds.OBVIOUS, Cost.ofJacobi(a, 15));
            return;
        }
        double energy = properties.hasPositiveDiagonal() && !properties.annihilatesConstants()
                ? Symptoms.smoothEnergy(system)
                : 0;
        // The rows of plates and frames have sums too, but of either sign and seldom above their diagonal entries.
        double least = properties.isNearlyAnMMatrix() ? 0 : properties.hasNegativeSums() ? 1 : MatrixProperties.SMALL;
        if (energy <= least || properties.dominance() > ONE_UNIT || isOnAGrid()) {
            return;
        }
        // Conjugate gradients gain a digit in about the root of the condition number, and IC(0) quarters that.
        double iterations = 20 + 10 * Math.sqrt(2 / energy);
        // Only an M-matrix is sure to be easy. For any other, Jacobi costs least to drop.
        boolean sweeps = alone && system.isSymmetric() && properties.isNearlyAnMMatrix();
        Cost cost = sweeps ? Cost.ofIncompleteFactors(a, true, iterations / 4) : Cost.ofJacobi(a, iterations);

        if (system.ranks().any(cost.total(1) < Cost.ofMultigrid(a, USUAL_CYCLES).total(1))) {
            add(
                    sweeps ? IncompleteFactorisation.IC0 : Jacobi.RECIPE,
                    "smooth vectors have much energy, as under a mass matrix or a short time step",
                    (int) (3 * cost.iterations()),
                    Odds.OBVIOUS,
                    cost);
        }
    }

    private boolean isOnAGrid() {
        return alone
                && properties.isNearlyAnMMatrix()
                && (system.structure().grid() != null || GridMethod.nearGridOf(system) != null);
    }

    private void addJacobiForExpander() {
        if (alone && properties.isNearlyAnMMatrix() && system.isSymmetric() && !isOnAGrid() && Symptoms.isExpander(a)) {
            Candidate jacobi = new Candidate(Jacobi.RECIPE, "the graph has like weights and no small cuts", 200)
                    .with(new MethodCandidate(DeflatedCg.RECIPE, "only the constant vector has a small eigenvalue"));
            list.add(new Option(jacobi, Odds.OBVIOUS, Cost.ofJacobi(a, 40)));
        }
    }

    private void addMultigrid() {
        if (!properties.hasPositiveDiagonal()) {
            return;
        }
        if (isWaveProblem(system)) {
            String reason = "the matrix is a wave problem, whose waves may be long";
            add(Amg.RECIPE, reason, 150, Odds.UNLIKELY, Cost.ofMultigrid(a, 100));
            return;
        }
        if (isOnAGrid()) {
            Grid grid = system.structure().grid();
            addGridMultigrid(
                    grid != null
                            ? grid
                            : Objects.requireNonNull(system.structure().nearGrid()));
            return;
        }
        Nodes nodes = Amg.nodesOf(system);
        if (!nodes.areScalar()) {
            boolean modes = nodes.nearNull().length > 0;
            String reason = "the matrix may be a system of elliptic equations, with "
                    + (modes ? "known near-null vectors" : nodes.size() + " unknowns at each node");
            Odds odds = modes || properties.isElliptic() ? Odds.LIKELY : Odds.DOUBTFUL;
            add(Amg.RECIPE, reason, 1000, odds, Cost.ofSmoothedAggregation(a, modes ? 35 : 150));
        } else if (properties.isElliptic()) {
            addScalarMultigrid();
        } else if (alone && system.isSymmetric()) {
            Recipe<PreconditionerFactory> smoothed = Amg.RECIPE.with(Amg.COARSENING, "smoothed");
            add(smoothed, "the matrix may be elliptic", 400, Odds.DOUBTFUL, Cost.ofMultigrid(a, 150));
        }
    }

    private void addGridMultigrid(Grid grid) {
        if (grid.ny() == 1) {
            add(ZebraLines.RECIPE, "the matrix is tridiagonal", 20, Odds.OBVIOUS, Cost.ofJacobi(a, 3));
            return;
        }
        String reason = "the matrix is elliptic, on a " + grid + " grid";
        add(Amg.RECIPE, reason, 100, Odds.OBVIOUS, Cost.ofGridMultigrid(a));
        Recipe<PreconditionerFactory> classical = Amg.RECIPE.with(Amg.COARSENING, "classical");
        add(classical, "classical coarsening may do better", 150, Odds.LIKELY, Cost.ofMultigrid(a, 30));
    }

    private void addScalarMultigrid() {
        if (!properties.hasBalancedRows()) {
            add(Amg.RECIPE, "the matrix is nearly elliptic", 150, Odds.DOUBTFUL, Cost.ofMultigrid(a, 50));
        } else if (properties.isConvective()) {
            add(
                    Amg.RECIPE,
                    "the matrix is one of transport",
                    150,
                    Odds.LIKELY,
                    Cost.ofMultigrid(a, 25).times(4));
        } else if (properties.isNearlyAnMMatrix()) {
            add(Amg.RECIPE, "the matrix is elliptic", 150, Odds.OBVIOUS, Cost.ofMultigrid(a, USUAL_CYCLES));
        } else {
            String reason = "the matrix is elliptic, with positive couplings";
            add(Amg.RECIPE, reason, 300, Odds.LIKELY, Cost.ofMultigrid(a, 40));
        }
    }

    /** One sweep carries information across some layers of the graph, or along a whole streamline of transport. */
    private void addIncompleteFactors() {
        int budget = Math.max(200, (int) Math.sqrt(a.rows()));
        Odds odds = isWaveProblem(system) ? Odds.UNLIKELY : Odds.DOUBTFUL;
        if (system.isSymmetric() && properties.hasPositiveDiagonal()) {
            Candidate ic = new Candidate(
                    IncompleteFactorisation.IC0, "the matrix is symmetric with a positive diagonal", budget);
            double perLayer = properties.isElliptic() ? 8 : 3;
            list.add(new Option(ic, odds, depth -> Cost.ofIncompleteFactors(a, true, 20 + perLayer * depth)));
        } else if (properties.isElliptic()) {
            Recipe<PreconditionerFactory> banded =
                    IncompleteFactorisation.ILU0.with(IncompleteFactorisation.RENUMBER, true);
            Candidate ilu = new Candidate(banded, "the matrix is one of transport, which a sweep follows", budget)
                    .with(new MethodCandidate(BiCgStab.RECIPE, "it needs no restarts, and little memory"));
            double perLayer = properties.isConvective() || !properties.hasBalancedRows() ? 0.5 : 1.5;
            list.add(new Option(ilu, Odds.LIKELY, depth -> Cost.ofIncompleteFactors(a, false, 10 + perLayer * depth)));
        } else {
            Candidate ilu = new Candidate(IncompleteFactorisation.ILU0, "the matrix has a full diagonal", budget);
            list.add(new Option(ilu, odds, depth -> Cost.ofIncompleteFactors(a, false, 10 + 1.5 * depth)));
        }
    }
}
