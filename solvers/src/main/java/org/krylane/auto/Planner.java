package org.krylane.auto;

import static org.krylane.auto.FallbackSequence.UNLIMITED;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.krylane.auto.Option.Odds;
import org.krylane.direct.DirectSolvers;
import org.krylane.direct.Substitution;
import org.krylane.kernels.matrix.Csr;
import org.krylane.krylov.BiCgStab;
import org.krylane.krylov.ConjugateGradient;
import org.krylane.krylov.Gmres;
import org.krylane.krylov.MethodFactory;
import org.krylane.krylov.Minres;
import org.krylane.krylov.MultigridIteration;
import org.krylane.operator.Identity;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.Operator;
import org.krylane.operator.SplitInverse;
import org.krylane.operator.StandaloneMultigrid;
import org.krylane.operator.SystemMatrix;
import org.krylane.precond.Jacobi;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.prepared.PreparedInverse;
import org.krylane.recipe.Property;
import org.krylane.recipe.Recipe;
import org.krylane.recipe.UnsuitableMatrixException;
import org.krylane.saddle.SaddleBlocks;

/** The choices of {@code auto}. They follow from what the matrix is like and from counted work, and nothing else. */
public final class Planner {
    /** Up to so many entries a matrix fits the caches, and preparing it would take a good part of a factorisation. */
    static final int SMALL = 200_000;

    /** Up to so many, preparing a matrix and estimating its factors still take a third as long as a plane mesh's do. */
    private static final int MODERATE = 5 * SMALL;

    /** Below so many rows even a solid's factors take less time than the levels of a multigrid method. */
    private static final int FEWEST_FOR_MULTIGRID = 2000;

    /**
     * On anything but a nearly symmetric M-matrix multigrid costs up to four times as much. A solid's
     * factors cost that much more for each row at this multiple of the rows, since their work grows as the square.
     */
    private static final int HARDER = 4;

    private final NestedRecipes nested;

    /**
     * The candidates that hold other solvers. Those may be {@code auto} in turn, so the catalogue supplies them.
     *
     * @param gathered solves the whole of a distributed matrix on one rank
     */
    public record NestedRecipes(
            Recipe<PreconditionerFactory> blockDiagonal,
            Recipe<PreconditionerFactory> blockTriangular,
            Recipe<PreconditionerFactory> schwarz,
            Recipe<PreconditionerFactory> gathered) {}

    public Planner(NestedRecipes nested) {
        this.nested = nested;
    }

    /**
     * The first preconditioner that can be set up, for use where nothing can fall back. It will be applied very often,
     * so the iterative ones come before a factorisation.
     */
    public Operator firstThatWorks(LinearSystem problem, boolean linear) {
        for (Plan plan = planFor(problem, false, 0); !plan.isEmpty(); ) {
            Candidate candidate = plan.removeFirst();
            try {
                return candidate.setUp(problem, linear);
            } catch (UnsuitableMatrixException e) {
                problem.context().note("auto passed over " + candidate.preconditioner() + ": " + e.getMessage());
            }
        }
        return new Identity(problem.space());
    }

    /** The direct solver, if a matrix is small and shows no sign of being easier than that. */
    static Optional<Candidate> factorAtOnce(SystemMatrix a, int solves) {
        Csr csr = a.csr();
        if (csr.nonzeros() > MODERATE || a.description().split() > 0) {
            return Optional.empty();
        }
        double least = DirectCost.atLeast(csr);
        boolean easy = Options.ofEasySystem(a)
                .filter(option -> csr.nonzeros() > SMALL
                        || Cost.ofInspection(csr, a.isSymmetric())
                                        + option.cost().apply(0).total(solves)
                                < 2 * least)
                .isPresent();
        return easy || suitsMultigrid(a)
                ? Optional.empty()
                : Optional.of(new Candidate(
                        DirectCost.within(2 * Ranking.THRESHOLD_ILU * least),
                        csr.nonzeros() > SMALL && Options.isWaveProblem(a)
                                ? Ranking.WAVES
                                : "the matrix is small, and shows no sign of being easy",
                        UNLIMITED));
    }

    private static boolean suitsMultigrid(SystemMatrix a) {
        if (a.size() < FEWEST_FOR_MULTIGRID || !a.properties().isElliptic()) {
            return false;
        }
        boolean ideal = a.properties().isNearlySymmetric() && a.properties().isNearlyAnMMatrix();
        return (ideal || a.size() >= HARDER * FEWEST_FOR_MULTIGRID) && !Symptoms.isNearlyATree(a.csr());
    }

    /**
     * The preconditioners to try, in order.
     *
     * @param symmetricOnly what the method may demand
     * @param solves how many will share the set-up, or 0 for an inner solver
     */
    Plan planFor(LinearSystem problem, boolean symmetricOnly, int solves) {
        if (!(problem instanceof SystemMatrix a)) {
            return Plan.of(new Candidate(Jacobi.NONE, "the operator is matrix-free", UNLIMITED));
        }
        if (a.isComplex()) {
            return planFor(a.realGuide(), symmetricOnly, solves)
                    .map(candidate -> candidate.forComplex(a.isSymmetric()));
        }
        boolean saddle = isSaddlePoint(a);
        if (symmetricOnly && !a.properties().hasPositiveDiagonal()) {
            return Plan.of(
                    saddle
                            ? new Candidate(nested.blockDiagonal(), "the matrix is a saddle-point system", UNLIMITED)
                            : new Candidate(
                                    Jacobi.NONE,
                                    "the matrix is indefinite, and the method needs a definite one",
                                    UNLIMITED));
        }
        return planIfEasy(a, symmetricOnly, saddle ? 0 : solves)
                .orElseGet(() -> planInFull(a, symmetricOnly, saddle, solves));
    }

    /** Nothing more is found out about an easy system unless its first candidate fails. */
    private static Optional<Plan> planIfEasy(SystemMatrix a, boolean symmetricOnly, int solves) {
        return (solves == 0 || a.ranks().areSeveral() ? Optional.<Option>empty() : Options.ofEasySystem(a))
                .filter(easy -> needsNoEstimate(a, easy, solves)
                        && withoutIterating(a, symmetricOnly).isEmpty())
                .map(easy -> new Plan(
                        List.of(easy.unranked()),
                        () -> new Ranking(a, solves)
                                .of(Options.of(a).stream().skip(1).toList(), symmetricOnly)));
    }

    private Plan planInFull(SystemMatrix a, boolean symmetricOnly, boolean saddle, int solves) {
        List<Option> options = new ArrayList<>(Options.of(a));
        if (saddle && !symmetricOnly) {
            options.addFirst(Options.ofSaddlePoint(a, nested.blockTriangular()));
        }
        if (a.ranks().areSeveral()) {
            return new Plan(acrossRanks(a, options), null);
        }
        List<Candidate> first = new ArrayList<>(withoutIterating(a, symmetricOnly));
        if (solves == 0) {
            options.removeIf(option ->
                    option.isDoubtful() && option.candidate().preconditioner().is(Property.MULTIGRID));
        }
        while (!options.isEmpty() && (solves == 0 || needsNoEstimate(a, options.getFirst(), solves))) {
            first.add(options.removeFirst().unranked());
        }
        return new Plan(first, () -> new Ranking(a, Math.max(1, solves)).of(options, symmetricOnly));
    }

    /** On a large matrix, even a plane mesh's factors take longer than one solve with an obvious choice. */
    private static boolean needsNoEstimate(SystemMatrix a, Option option, int solves) {
        return option.odds() == Odds.OBVIOUS
                && ((solves == 1
                                && (a.csr().nonzeros() > SMALL
                                        || a.description().split() > 0))
                        || option.cost().apply(0).total(solves) < 2 * DirectCost.atLeast(a.csr()));
    }

    public static boolean isSaddlePoint(SystemMatrix a) {
        return (a.description().split() > 0 || !a.properties().hasPositiveDiagonal()) && SaddleBlocks.areEvident(a);
    }

    private List<Candidate> acrossRanks(SystemMatrix a, List<Option> options) {
        List<Candidate> candidates = new ArrayList<>();
        options.stream()
                .filter(option -> option.odds() != Odds.UNLIKELY)
                .forEach(option -> candidates.add(option.candidate()));
        if (a.properties().hasFullDiagonal() && !Options.isWaveProblem(a)) {
            candidates.add(new Candidate(nested.schwarz(), "the matrix has a full diagonal", 500));
        }
        candidates.add(new Candidate(
                nested.gathered(), "as the last resort, the whole matrix is gathered on rank 0", UNLIMITED));
        return candidates;
    }

    /** The matrices whose factors are known to be small. */
    private static List<Candidate> withoutIterating(SystemMatrix system, boolean symmetricOnly) {
        Csr a = system.csr();
        if (system.description().split() > 0 || system.properties().dominance() == 0) {
            return List.of();
        }
        if (!symmetricOnly && !system.isSymmetric() && Substitution.solves(system)) {
            return List.of(new Candidate(DirectSolvers.DIRECT, "the matrix is triangular", UNLIMITED));
        }
        if (Symptoms.isNearlyATree(a) && system.structure().grid() == null) {
            Recipe<PreconditionerFactory> direct =
                    DirectCost.within(Cost.ofMultigrid(a, Ranking.TRIAL).total(1));
            return List.of(new Candidate(direct, "the graph is nearly a tree", UNLIMITED));
        }
        return List.of();
    }

    /** The direct solver, if it should be done with so many solves in less time than iterating would still take. */
    static Optional<Candidate> factorInstead(SystemMatrix system, double iterating, int solves) {
        SystemMatrix a = system.realGuide();
        if (iterating <= DirectCost.atLeast(a.csr())) {
            return Optional.empty();
        }
        DirectCost direct = DirectCost.of(a);
        String reason = "factoring should take less time "
                + (solves == 1 ? "than going on" : "for " + solves + " right-hand sides");
        return direct.total(solves) < iterating
                ? Optional.of(new Candidate(DirectCost.within(direct.farTooMuch()), reason, UNLIMITED))
                : Optional.empty();
    }

    /**
     * The methods to try with a candidate that has been set up, best first.
     *
     * @param mayFuse whether the products may be left to the preconditioner
     */
    static List<MethodCandidate> methodsFor(LinearSystem problem, Operator m, Candidate candidate, boolean mayFuse) {
        List<MethodCandidate> methods = new ArrayList<>(methodsFor(problem, m));
        if (candidate.method() != null) {
            methods.addFirst(candidate.method());
        }
        SplitInverse split = (m instanceof PreparedInverse renumbered ? renumbered.inner() : m).split();
        if (m instanceof StandaloneMultigrid) {
            methods.addFirst(
                    new MethodCandidate(MultigridIteration.RECIPE, "multigrid on a grid is fastest by itself"));
        } else if (split != null && mayFuse && !problem.ranks().areSeveral()) {
            methods.addFirst(methods.getFirst().with(split));
        }
        return methods;
    }

    /** The usual methods for a preconditioner, best first. */
    public static List<MethodCandidate> methodsFor(LinearSystem problem, Operator m) {
        MethodCandidate lastResort = new MethodCandidate(Gmres.FGMRES, "it is the last resort");
        if (!problem.isSymmetric() || !m.isSymmetric()) {
            String reason =
                    (problem.isSymmetric() ? "the preconditioner" : "the matrix") + " is not " + problem.symmetry();
            return m.isLinear() && !problem.hasMatrix()
                    ? List.of(new MethodCandidate(BiCgStab.RECIPE, reason), lastResort)
                    : List.of(new MethodCandidate(Gmres.FGMRES, reason));
        }
        if (problem instanceof SystemMatrix a && (!a.properties().hasPositiveDiagonal() || Options.isWaveProblem(a))) {
            String reason = "the matrix is " + problem.symmetry() + " but indefinite";
            return m instanceof Identity
                    ? List.of(new MethodCandidate(Minres.RECIPE, reason), lastResort)
                    : List.of(new MethodCandidate(Gmres.FGMRES, reason));
        }
        Recipe<MethodFactory> cg =
                m instanceof Identity || m instanceof Jacobi ? ConjugateGradient.CG : ConjugateGradient.FCG;
        return List.of(
                new MethodCandidate(
                        cg, "the matrix and the preconditioner are " + problem.symmetry() + ", and may be definite"),
                lastResort);
    }
}
