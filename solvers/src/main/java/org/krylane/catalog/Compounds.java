package org.krylane.catalog;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.krylane.auto.Planner;
import org.krylane.engine.Engine;
import org.krylane.krylov.ConjugateGradient;
import org.krylane.krylov.DeflatedCg;
import org.krylane.krylov.Gmres;
import org.krylane.krylov.Iteration;
import org.krylane.krylov.MethodFactory;
import org.krylane.operator.Gathered;
import org.krylane.operator.Identity;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.Operator;
import org.krylane.precond.DefaultPreconditioner;
import org.krylane.precond.Jacobi;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.ranks.Resource;
import org.krylane.recipe.Declaration;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.Property;
import org.krylane.recipe.Recipe;
import org.krylane.recipe.Settings;
import org.krylane.saddle.BlockPreconditioner;
import org.krylane.saddle.RegularisedCg;
import org.krylane.saddle.SaddleBlocks;
import org.krylane.saddle.SchurPreconditioner;
import org.krylane.saddle.SchurReduction;
import org.krylane.schwarz.Schwarz;

/** The recipes that have other recipes as parameters. They live here because only the catalogue knows every name. */
public final class Compounds {
    public static final Parameter<Inner> VELOCITY =
            Inner.parameter("velocity", Parameter.AUTO, "the solver for the block A");
    public static final Parameter<Inner> SCHUR =
            Inner.parameter("schur", Parameter.AUTO, "the inverse of the Schur approximation");
    public static final Parameter<Inner> LOCAL = Inner.parameter("local", "ilu0", "the solver on each subdomain");

    private static final Parameter<Inner> LAST = Inner.parameter(
            "last", Parameter.AUTO, "the solver for A in the third stage; by default that of the first");
    private static final Parameter<Double> WEIGHT = Parameter.positive(
                    "theta", Double.NaN, "the weight of B' B; auto follows the diagonal")
            .inCallersUnits();
    private static final Parameter<Double> THETA = Parameter.real(
                    "theta", 0, value -> value >= 0, "of at least 0", "the weight of B' B")
            .inCallersUnits();
    private static final Parameter<String> OUTER = Parameter.choice(
            "outer", List.of("auto", "cg", "fcg", "cr", "dcg", "fgmres", "chebyshev"), "the method for the pressure");

    private static final DefaultPreconditioner NO_PRECONDITIONER = new DefaultPreconditioner(Jacobi.NONE);

    public static final Recipe<PreconditionerFactory> BLOCK_LU =
            block("block-lu", "block factorisation of a saddle-point system", BlockPreconditioner.Form.FACTORISATION);
    public static final Recipe<PreconditionerFactory> BLOCK_TRIANGULAR = block(
            "block-triangular",
            "saddle point: solves for pressure, then velocity",
            BlockPreconditioner.Form.TRIANGULAR);
    public static final Recipe<PreconditionerFactory> UZAWA =
            block("uzawa", "saddle point: solves for velocity, then pressure", BlockPreconditioner.Form.UZAWA);
    public static final Recipe<PreconditionerFactory> SYMMETRIC_UZAWA = block(
            "sym-uzawa",
            "saddle point: solves for velocity, pressure, and velocity again",
            BlockPreconditioner.Form.THREE_STAGE);
    public static final Recipe<PreconditionerFactory> THREE_STAGE = block(
            "three-stage",
            "sym-uzawa with two velocity solvers; under richardson, the three-stage iteration",
            BlockPreconditioner.Form.THREE_STAGE,
            LAST);
    public static final Recipe<PreconditionerFactory> BLOCK_DIAGONAL = block(
            "block-diagonal",
            "saddle point: solves for velocity and pressure separately, which suits minres",
            BlockPreconditioner.Form.DIAGONAL);
    public static final Recipe<PreconditionerFactory> AUGMENTED = Recipe.of(
            "augmented",
            "saddle point: block-diagonal with A + theta B' B in place of A",
            (PreconditionerFactory.Collective) (problem, settings) -> BlockPreconditioner.augmented(
                    new SaddleBlocks(problem.matrix("augmented"), "augmented"),
                    settings.get(WEIGHT),
                    settings.get(VELOCITY)::setUp),
            VELOCITY,
            WEIGHT);
    public static final Recipe<PreconditionerFactory> SCHWARZ = Recipe.of(
            "schwarz",
            "two-level additive Schwarz, on threads or ranks",
            (PreconditionerFactory.Collective)
                    (problem, settings) -> new Schwarz(problem.matrix("schwarz"), settings, settings.get(LOCAL)::setUp),
            LOCAL,
            Schwarz.SUBDOMAINS,
            Schwarz.OVERLAP,
            Schwarz.COARSE,
            Schwarz.VARIANT);

    public static final Recipe<MethodFactory> SCHUR_REDUCTION = Recipe.of(
            "schur",
            "iteration on the exact Schur complement of a saddle-point system",
            (problem, m, settings) -> reduction(problem, m, settings, "schur"),
            withSchur(NO_PRECONDITIONER, VELOCITY, OUTER));
    public static final Recipe<MethodFactory> REGULARISED_UZAWA = Recipe.of(
            "reg-uzawa",
            "regularised Uzawa: schur with A + theta B' B, unpreconditioned by default",
            (problem, m, settings) -> reduction(problem, m, plain(settings), "reg-uzawa"),
            withSchur(NO_PRECONDITIONER, THETA, VELOCITY, OUTER));
    public static final Recipe<MethodFactory> REGULARISED_CG = Recipe.of(
            "block-cg",
            "conjugate gradients with block-lu on a regularised saddle-point system, which can break down",
            (problem, m, settings) -> new RegularisedCg(
                    blocksFor("block-cg", problem, m),
                    settings,
                    system -> BLOCK_LU.factory().setUp(system, settings)),
            withSchur(NO_PRECONDITIONER, RegularisedCg.GRAD_DIV, RegularisedCg.DEFLATE, VELOCITY));

    /** The methods that bring their own preconditioners. */
    static final List<Recipe<MethodFactory>> METHODS = List.of(SCHUR_REDUCTION, REGULARISED_UZAWA, REGULARISED_CG);

    /** The preconditioners that need a saddle-point system. */
    public static final List<Recipe<PreconditionerFactory>> BLOCKS =
            List.of(BLOCK_LU, BLOCK_TRIANGULAR, UZAWA, SYMMETRIC_UZAWA, THREE_STAGE, BLOCK_DIAGONAL, AUGMENTED);

    /** The whole matrix on the first rank, solved there as one process would. */
    private static final Recipe<PreconditionerFactory> GATHERED =
            Recipe.of("gathered", "", (PreconditionerFactory.Collective) (problem, settings) -> new Gathered(
                    problem.matrix("gathered"),
                    false,
                    whole -> Engine.inverseOf(whole, Choices.DEFAULTS.strategy(null))));

    static final Planner PLANNER =
            new Planner(new Planner.NestedRecipes(BLOCK_DIAGONAL, BLOCK_TRIANGULAR, SCHWARZ, GATHERED));

    private static final double EXACT = 1e-10;

    private Compounds() {}

    private static Declaration[] withSchur(Declaration... first) {
        return Stream.concat(
                        Arrays.stream(first),
                        Stream.of(
                                SCHUR,
                                SchurPreconditioner.MATRIX,
                                SchurPreconditioner.COMPENSATION,
                                SchurPreconditioner.GAMMA))
                .toArray(Declaration[]::new);
    }

    private static Recipe<PreconditionerFactory> block(
            String name, String summary, BlockPreconditioner.Form form, Parameter<?>... more) {
        PreconditionerFactory.Collective factory = (problem, settings) -> {
            SaddleBlocks blocks = new SaddleBlocks(problem.matrix(name), name);
            Operator first = innerSetUp(settings.get(VELOCITY), settings).apply(blocks.velocity());
            Operator last = settings.isSet(LAST)
                    ? first.closeIfFails(
                            () -> innerSetUp(settings.get(LAST), settings).apply(blocks.velocity()))
                    : first;
            Resource velocitySolves = () -> Stream.of(first, last).distinct().forEach(Operator::close);
            Operator schur = velocitySolves.closeIfFails(
                    () -> SchurPreconditioner.of(blocks, first, settings, innerSetUp(settings.get(SCHUR), settings)));
            return new BlockPreconditioner(blocks, form, first, schur, last);
        };
        return Recipe.of(
                name,
                summary,
                factory,
                withSchur(Stream.concat(Stream.of(VELOCITY, Recipe.LINEAR), Arrays.stream(more))
                        .toArray(Declaration[]::new)));
    }

    private static Function<LinearSystem, Operator> innerSetUp(Inner inner, Settings outer) {
        return problem -> inner.setUp(problem, outer.get(Recipe.LINEAR));
    }

    private static SaddleBlocks blocksFor(String method, LinearSystem problem, Operator m) {
        if (!(m instanceof Identity)) {
            throw new IllegalArgumentException(
                    "the solver " + method + " takes its preconditioners as velocity and schur, not as precond");
        }
        return new SaddleBlocks(problem.matrix(method), method);
    }

    private static Settings plain(Settings settings) {
        Inner velocity = settings.get(VELOCITY);
        Settings plain = velocity.isAuto() ? settings.withText(VELOCITY, "none") : settings;
        return settings.isSet(SchurPreconditioner.MATRIX) ? plain : plain.with(SchurPreconditioner.MATRIX, "none");
    }

    private static Iteration reduction(LinearSystem problem, Operator m, Settings settings, String name) {
        SaddleBlocks blocks = blocksFor(name, problem, m);
        Recipe<MethodFactory> outer = Catalog.method(settings.get(OUTER));
        Recipe<MethodFactory> usual = problem.isSymmetric() ? ConjugateGradient.FCG : Gmres.FGMRES;
        Recipe<MethodFactory> method = outer.is(Property.AUTOMATIC)
                ? usual
                : outer.equals(DeflatedCg.RECIPE) ? outer.with(DeflatedCg.VECTORS, blocks.givenPressures()) : outer;
        return new SchurReduction(
                blocks,
                settings.get(THETA),
                settings.get(VELOCITY).accurateTo(EXACT)::setUp,
                solve -> SchurPreconditioner.of(
                        blocks,
                        solve,
                        settings,
                        stand -> settings.get(SCHUR).setUp(stand, !method.is(Property.FLEXIBLE))),
                method);
    }
}
