package org.krylane.catalog;

import java.util.List;
import java.util.ServiceLoader;
import org.krylane.krylov.MethodFactory;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.recipe.Recipe;

/** A module that adds names to the {@link Catalog}. It is found by {@link ServiceLoader}. */
public interface RecipeProvider {
    List<Recipe<MethodFactory>> methods();

    List<Recipe<PreconditionerFactory>> preconditioners();
}
