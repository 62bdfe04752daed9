package org.krylane.auto;

import static org.krylane.auto.FallbackSequence.UNLIMITED;

import java.util.ArrayList;
import java.util.Comparator;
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
import org.krylane.multigrid.amg.Amg;
import org.krylane.operator.Identity;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.Nodes;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.precond.Jacobi;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.precond.ThresholdIlu;
import org.krylane.recipe.Property;
import org.krylane.recipe.Recipe;
import org.krylane.recipe.UnsuitableMatrixException;
import org.krylane.saddle.SaddleBlocks;

/** The choices of {@code auto}. They follow from what the matrix is like and from counted work, and nothing else. */
public final class Planner {
    /** Up to this size it is worth ordering the matrix just to learn what LU would cost. */
    private static final int WORTH_ORDERING = 400_000;

    /** LU's dense kernels do this many multiply-adds in the time that a threshold ILU solve takes for each entry. */
    private static final double CHEAP_LU_WORK = 30_000;

    /** The iterations after which a run's rate is first judged, and a hopeless one dropped. */
    private static final int TRIAL = 16;

    /** Doubtful trials may together cost this share of the direct solver, which is a fifth of the whole time. */
    private static final double FOR_TRIALS = 0.25;

    /** An unlikely one gets only this share. */
    private static final double FOR_UNLIKELY = 0.04;

    /** A candidate that may fail must promise to take at most this share of the direct solver's time. */
    private static final double WORTH_THE_RISK = 0.7;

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
            Option option = options.removeFirst();
            first.add(option.candidate()
                    .with(option.candidate().budget(), option.cost().apply(0)));
        }
        return new Plan(first, () -> byCost(a, options, symmetricOnly, Math.max(1, solves)));
    }

    private static boolean needsNoEstimate(SystemMatrix a, Option option, int solves) {
        return option.odds() == Odds.OBVIOUS
                && (solves == 1 || option.cost().apply(0).total(solves) < DirectCost.atLeast(a.csr()));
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
            double work = Cost.ofClassicalMultigrid(a, TRIAL).total(1) / DirectCost.MULTIPLY_ADD;
            return List.of(new Candidate(
                    DirectSolvers.DIRECT.with(DirectSolvers.MAX_WORK, work), "the graph is nearly a tree", UNLIMITED));
        }
        return List.of();
    }

    /**
     * Puts the direct solver after those options that promise to beat it, and gives each the time that it would take.
     */
    private static List<Candidate> byCost(SystemMatrix a, List<Option> options, boolean symmetricOnly, int solves) {
        DirectCost direct = directCost(a);
        double rival = direct.total(solves);
        List<Candidate> before = new ArrayList<>();
        List<Candidate> after = new ArrayList<>();
        double trials = 0;
        for (Option option : options.stream()
                .sorted(Comparator.comparingDouble(
                        option -> option.cost().apply(direct.depth()).total(solves)))
                .toList()) {
            Cost cost = option.cost().apply(direct.depth());
            trials += cost.setUp() + TRIAL * cost.iteration();
            boolean promising = switch (option.odds()) {
                case OBVIOUS -> cost.total(solves) < rival;
                case LIKELY ->
                    cost.total(solves) < WORTH_THE_RISK * rival && (before.isEmpty() || trials <= FOR_TRIALS * rival);
                case DOUBTFUL -> cost.total(solves) < WORTH_THE_RISK * rival && trials <= FOR_TRIALS * rival;
                case UNLIKELY -> trials <= FOR_UNLIKELY * rival;
            };
            double affordable = Math.max(rival / solves / cost.iteration(), 2 * cost.iterations());
            int budget = option.candidate().budget();
            (promising ? before : after)
                    .add(option.candidate().with(promising ? (int) Math.min(budget, affordable) : budget, cost));
        }
        boolean cheap = direct.fits()
                && ((before.isEmpty() && !after.isEmpty())
                        || direct.work() <= CHEAP_LU_WORK * a.csr().nonzeros());
        if (cheap) {
            before.add(new Candidate(
                    after.isEmpty() ? DirectSolvers.DIRECT : direct.guarded(),
                    reasonToFactor(a, options.isEmpty()),
                    UNLIMITED));
        }
        before.addAll(after);
        addLastResorts(a.csr(), symmetricOnly, cheap, before);
        return before;
    }

    private static DirectCost directCost(SystemMatrix a) {
        return DirectCost.of(a, a.properties().hasPositiveDiagonal() ? Amg.nodesOf(a) : Nodes.consecutive(1, a.size()));
    }

    private static String reasonToFactor(SystemMatrix a, boolean nothingElse) {
        if (Options.isWaveProblem(a)) {
            return "the matrix is indefinite, as that of a wave problem is";
        }
        return nothingElse ? "no simple iteration suits the matrix" : "factoring should take less time than iterating";
    }

    /** The estimate may be far too high for a matrix that comes from no mesh, so an ordering gets to count. */
    private static void addLastResorts(
            Csr a, boolean symmetricOnly, boolean directIsListed, List<Candidate> candidates) {
        if (!directIsListed && a.rows() <= WORTH_ORDERING) {
            Recipe<PreconditionerFactory> cheap =
                    DirectSolvers.DIRECT.with(DirectSolvers.MAX_WORK, CHEAP_LU_WORK * (a.nonzeros() + 1));
            candidates.add(new Candidate(cheap, "the matrix is hard, and cheap to factor", UNLIMITED));
        }
        if (!symmetricOnly) {
            candidates.add(new Candidate(ThresholdIlu.RECIPE, "the matrix is hard", 300));
            candidates.add(new Candidate(
                    ThresholdIlu.RECIPE.with(ThresholdIlu.DROP, 1e-4).with(ThresholdIlu.FILL, 30),
                    "more fill may help",
                    600));
        }
        candidates.add(new Candidate(DirectSolvers.DIRECT, "it is the last resort", UNLIMITED));
    }

    /** The direct solver, if it should be done with so many solves sooner than a candidate that is already set up. */
    static Optional<Candidate> factorFor(SystemMatrix a, Candidate inUse, int solves) {
        double iterating = solves * inUse.solveCost();
        if (iterating <= DirectCost.atLeast(a.csr())) {
            return Optional.empty();
        }
        DirectCost direct = directCost(a);
        String reason = "factoring should take less time for " + solves + " right-hand sides";
        return direct.total(solves) < iterating
                ? Optional.of(new Candidate(direct.guarded(), reason, UNLIMITED))
                : Optional.empty();
    }

    /** The methods to try with a preconditioner, best first. */
    public static List<MethodCandidate> methodsFor(LinearSystem problem, Operator m) {
        MethodCandidate lastResort = new MethodCandidate(Gmres.FGMRES, "it is the last resort");
        if (!problem.isSymmetric() || !m.isSymmetric()) {
            String reason = (problem.isSymmetric() ? "the preconditioner" : "the matrix") + " is not symmetric";
            return m.isLinear() && !problem.hasMatrix()
                    ? List.of(new MethodCandidate(BiCgStab.RECIPE, reason), lastResort)
                    : List.of(new MethodCandidate(Gmres.FGMRES, reason));
        }
        if (problem instanceof SystemMatrix a && (!a.properties().hasPositiveDiagonal() || Options.isWaveProblem(a))) {
            String reason = "the matrix is symmetric but indefinite";
            return m instanceof Identity
                    ? List.of(new MethodCandidate(Minres.RECIPE, reason), lastResort)
                    : List.of(new MethodCandidate(Gmres.FGMRES, reason));
        }
        Recipe<MethodFactory> cg =
                m instanceof Identity || m instanceof Jacobi ? ConjugateGradient.CG : ConjugateGradient.FCG;
        return List.of(
                new MethodCandidate(cg, "the matrix and the preconditioner are symmetric, and may be definite"),
                lastResort);
    }
}
