package org.krylane.bridge;

import java.util.List;
import java.util.ServiceLoader;
import org.krylane.bridge.hypre.HypreMethod;
import org.krylane.bridge.hypre.HyprePreconditioner;
import org.krylane.bridge.mkl.MklIlu0;
import org.krylane.bridge.mkl.MklMethod;
import org.krylane.bridge.mkl.Pardiso;
import org.krylane.catalog.RecipeProvider;
import org.krylane.krylov.MethodFactory;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.recipe.Recipe;

/** Adds MKL's and hypre's methods to the catalogue. No library is loaded until one of them is set up. */
public final class NativeRecipes implements RecipeProvider {
    /** Called by {@link ServiceLoader}. */
    public NativeRecipes() {}

    @Override
    public List<Recipe<MethodFactory>> methods() {
        return List.of(MklMethod.CG, MklMethod.FGMRES, HypreMethod.RECIPE);
    }

    @Override
    public List<Recipe<PreconditionerFactory>> preconditioners() {
        return List.of(MklIlu0.RECIPE, Pardiso.RECIPE, HyprePreconditioner.BOOMERAMG, HyprePreconditioner.PFMG);
    }
}
