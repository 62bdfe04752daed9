package org.krylane.catalog;

import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import org.krylane.auto.Planner;
import org.krylane.direct.DirectSolvers;
import org.krylane.krylov.BiCgStab;
import org.krylane.krylov.Chebyshev;
import org.krylane.krylov.ConjugateGradient;
import org.krylane.krylov.ConjugateResidual;
import org.krylane.krylov.DeflatedCg;
import org.krylane.krylov.Gmres;
import org.krylane.krylov.MethodFactory;
import org.krylane.krylov.Minres;
import org.krylane.krylov.MultigridIteration;
import org.krylane.krylov.Richardson;
import org.krylane.multigrid.amg.Amg;
import org.krylane.multigrid.elimination.MultigridFactorisation;
import org.krylane.multigrid.elimination.ReducedIteration;
import org.krylane.multigrid.elimination.UzawaMultigrid;
import org.krylane.multigrid.structured.LineMultigrid;
import org.krylane.precond.IncompleteFactorisation;
import org.krylane.precond.Jacobi;
import org.krylane.precond.LineLu;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.precond.Spai;
import org.krylane.precond.SplitFactorisation;
import org.krylane.precond.ThresholdIlu;
import org.krylane.precond.ZebraLines;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.Property;
import org.krylane.recipe.Recipe;

/** Every method and preconditioner that has a name. */
public final class Catalog {
    public static final Recipe<MethodFactory> AUTO_METHOD = Recipe.of(
            Parameter.AUTO,
            "chosen from the matrix and the preconditioner (the default)",
            (system, m, settings) -> {
                Recipe<MethodFactory> chosen =
                        Planner.methodsFor(system, m).getFirst().recipe();
                return chosen.factory().setUp(system, m, chosen.settings());
            },
            Property.AUTOMATIC,
            Property.FLEXIBLE);
    public static final Recipe<PreconditionerFactory> AUTO_PRECONDITIONER = Recipe.of(
            Parameter.AUTO,
            "chosen from the matrix, and replaced by a stronger one if progress stalls (the default)",
            (PreconditionerFactory.Collective) (system, settings) -> Compounds.PLANNER.firstThatWorks(system, false),
            Property.AUTOMATIC);

    private Catalog() {}

    public static List<Recipe<MethodFactory>> methods() {
        List<Recipe<MethodFactory>> all = new ArrayList<>(List.of(
                AUTO_METHOD,
                ConjugateGradient.CG,
                ConjugateGradient.FCG,
                ConjugateResidual.RECIPE,
                Minres.RECIPE,
                BiCgStab.RECIPE,
                Gmres.GMRES,
                Gmres.FGMRES,
                Chebyshev.RECIPE,
                Richardson.RECIPE,
                MultigridIteration.RECIPE,
                DeflatedCg.RECIPE,
                ReducedIteration.RECIPE));
        all.addAll(Compounds.METHODS);
        providers().forEach(provider -> all.addAll(provider.methods()));
        return all;
    }

    public static List<Recipe<PreconditionerFactory>> preconditioners() {
        List<Recipe<PreconditionerFactory>> all = new ArrayList<>(List.of(
                AUTO_PRECONDITIONER,
                Jacobi.NONE,
                Jacobi.RECIPE,
                SplitFactorisation.SSOR,
                IncompleteFactorisation.ILU0,
                IncompleteFactorisation.IC0,
                SplitFactorisation.CIF,
                Spai.RECIPE,
                ThresholdIlu.RECIPE,
                DirectSolvers.DIRECT,
                DirectSolvers.CHOLESKY,
                DirectSolvers.LDLT,
                DirectSolvers.LU,
                Amg.RECIPE,
                ZebraLines.RECIPE,
                LineLu.RECIPE,
                LineMultigrid.RECIPE,
                UzawaMultigrid.RECIPE,
                MultigridFactorisation.RECIPE,
                Compounds.SCHWARZ));
        all.addAll(Compounds.BLOCKS);
        providers().forEach(provider -> all.addAll(provider.preconditioners()));
        return all;
    }

    public static Recipe<MethodFactory> method(String name) {
        return Recipe.find("solver", name, methods());
    }

    public static Recipe<PreconditionerFactory> preconditioner(String name) {
        return Recipe.find("preconditioner", name, preconditioners());
    }

    private static List<RecipeProvider> providers() {
        return Providers.ALL;
    }

    /** Searching the class path takes longer than a small solve, so it is done once, when a name is first looked up. */
    private static final class Providers {
        static final List<RecipeProvider> ALL =
                ServiceLoader.load(RecipeProvider.class, Catalog.class.getClassLoader()).stream()
                        .map(ServiceLoader.Provider::get)
                        .toList();
    }
}
