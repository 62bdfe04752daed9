package org.krylane.bridge.hypre;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.Function;
import org.krylane.bridge.foreign.NativeMemory;
import org.krylane.operator.Identity;
import org.krylane.operator.Nodes;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.Property;
import org.krylane.recipe.Recipe;
import org.krylane.recipe.SetUpCost;
import org.krylane.recipe.Settings;

/** One cycle of BoomerAMG or PFMG. */
public final class HyprePreconditioner implements Operator {
    public static final Parameter<Double> STRENGTH =
            Parameter.fraction("strength", 0.25, "the strong threshold; hypre recommends 0.5 in three dimensions");
    public static final Parameter<Integer> AGGRESSIVE =
            Parameter.integer("aggressive", 0, 0, 10, "the levels of aggressive coarsening");
    public static final Parameter<Integer> BLOCK_SIZE = Parameter.integer(
            "block-size", 1, 1, 64, "consecutive unknowns at each node, each kind of which is coarsened by itself");
    public static final Parameter<String> RELAXATION = Parameter.choice(
            "relax", List.of("jacobi", "red-black"), "red-black goes with non-Galerkin coarse stencils");
    public static final Recipe<PreconditionerFactory> BOOMERAMG = Recipe.of(
            "boomeramg",
            "hypre's algebraic multigrid",
            (PreconditionerFactory.Collective) (problem, settings) ->
                    setUp(problem.matrix("boomeramg"), "boomeramg", memory -> {
                        Nodes.consecutive(settings.get(BLOCK_SIZE), problem.globalSize()); // refuses a wrong size
                        IjSystem system = IjSystem.of(memory, problem.matrix("boomeramg"));
                        return boomerAmg(memory, system, settings, problem.isSymmetric());
                    }),
            STRENGTH,
            AGGRESSIVE,
            BLOCK_SIZE,
            Property.MULTIGRID,
            new SetUpCost(12));
    public static final Recipe<PreconditionerFactory> PFMG = PreconditionerFactory.recipe(
            "pfmg",
            "hypre's multigrid for five- and seven-point grids",
            (problem, settings) -> setUp(
                    problem,
                    "pfmg",
                    memory -> pfmg(memory, new StructSystem(memory, problem), settings, problem.isSymmetric())),
            RELAXATION,
            Property.MULTIGRID);

    private final NativeMemory memory;
    private final HypreSystem system;
    private final MemorySegment solver;
    private final String solve;
    private final boolean symmetric;

    private HyprePreconditioner(
            NativeMemory memory, HypreSystem system, String kind, MemorySegment solver, boolean symmetric) {
        this.memory = memory;
        this.system = system;
        this.solver = solver;
        this.solve = kind + "Solve";
        this.symmetric = symmetric;
        Hypre.call(kind + "SetTol", solver, 0.0);
        Hypre.call(kind + "SetMaxIter", solver, 1);
        Hypre.call(kind + "Setup", solver, system.matrix(), system.b(), system.x());
    }

    private static Operator setUp(SystemMatrix problem, String name, Function<NativeMemory, Operator> constructor) {
        Hypre.library();
        problem.ranks().agree(() -> problem.nonzeroDiagonal(name));
        return problem.globalSize() == 0 ? new Identity(problem.space()) : NativeMemory.build(constructor);
    }

    /**
     * Runs the set-up of the multigrid that goes with the system. Whatever is not a parameter keeps hypre's default.
     */
    public static HyprePreconditioner of(
            NativeMemory memory, HypreSystem system, Settings settings, boolean symmetric) {
        return system instanceof StructSystem
                ? pfmg(memory, system, settings, symmetric)
                : boomerAmg(memory, system, settings, symmetric);
    }

    private static HyprePreconditioner boomerAmg(
            NativeMemory memory, HypreSystem system, Settings settings, boolean symmetric) {
        MemorySegment solver = Hypre.create(memory, "HYPRE_BoomerAMG");
        Hypre.call("HYPRE_BoomerAMGSetStrongThreshold", solver, settings.get(STRENGTH));
        Hypre.call("HYPRE_BoomerAMGSetAggNumLevels", solver, settings.get(AGGRESSIVE));
        Hypre.call("HYPRE_BoomerAMGSetNumFunctions", solver, settings.get(BLOCK_SIZE));
        return new HyprePreconditioner(memory, system, "HYPRE_BoomerAMG", solver, symmetric);
    }

    private static HyprePreconditioner pfmg(
            NativeMemory memory, HypreSystem system, Settings settings, boolean symmetric) {
        MemorySegment solver = Hypre.create(memory, "HYPRE_StructPFMG", system.communicator());
        Hypre.call("HYPRE_StructPFMGSetZeroGuess", solver);
        if (settings.get(RELAXATION).equals("red-black")) {
            Hypre.call("HYPRE_StructPFMGSetRAPType", solver, 1);
            Hypre.call("HYPRE_StructPFMGSetRelaxType", solver, 2);
        }
        return new HyprePreconditioner(memory, system, "HYPRE_StructPFMG", solver, symmetric);
    }

    HypreSystem system() {
        return system;
    }

    /** Makes this the preconditioner of one of hypre's Krylov methods, whose own set-up then leaves it alone. */
    void attach(String method, MemorySegment krylov) {
        MemorySegment nothing = Hypre.library().address("HYPRE_" + system.family() + "DiagScaleSetup");
        Hypre.call("HYPRE_" + method + "SetPrecond", krylov, Hypre.library().address(solve), nothing, solver);
    }

    @Override
    public void apply(double[] r, double[] z) {
        system.load(r);
        Hypre.attempt(solve, solver, system.matrix(), system.b(), system.x());
        system.fetch(z);
    }

    @Override
    public boolean isSymmetric() {
        return symmetric;
    }

    @Override
    public void close() {
        memory.close();
    }
}
