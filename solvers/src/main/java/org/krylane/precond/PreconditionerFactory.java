package org.krylane.precond;

import org.krylane.operator.Description;
import org.krylane.operator.Identity;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.ranks.Ranks;
import org.krylane.recipe.Declaration;
import org.krylane.recipe.Property;
import org.krylane.recipe.Recipe;
import org.krylane.recipe.Settings;
import org.krylane.recipe.UnsuitableMatrixException;

/** Sets a preconditioner up. The result applies an approximate inverse of the problem's operator. */
@FunctionalInterface
public interface PreconditionerFactory {
    /** Throws {@link UnsuitableMatrixException}, with the cause, if the system does not allow this preconditioner. */
    Operator setUp(LinearSystem system, Settings settings);

    /** A factory that all ranks call together, for a preconditioner of the whole of a distributed problem. */
    @FunctionalInterface
    interface Collective extends PreconditionerFactory {}

    /** The set-up of a preconditioner that reads entries. */
    @FunctionalInterface
    interface FromEntries {
        Operator setUp(SystemMatrix a, Settings settings);
    }

    /** The recipe of a preconditioner that reads entries, which refuses a matrix-free system by name. */
    static Recipe<PreconditionerFactory> recipe(
            String name, String help, FromEntries factory, Declaration... declarations) {
        return Recipe.of(name, help, (system, settings) -> factory.setUp(system.matrix(name), settings), declarations);
    }

    /** Sets a recipe up. Across ranks, one that is not {@link Collective} acts on each rank's diagonal block. */
    static Operator setUp(Recipe<PreconditionerFactory> recipe, LinearSystem system) {
        if (system instanceof SystemMatrix a && a.isComplex()) {
            return setUpComplex(recipe, a);
        }
        if (!system.ranks().areSeveral() || recipe.factory() instanceof Collective) {
            return recipe.factory().setUp(system, recipe.settings());
        }
        SystemMatrix whole = system.matrix(recipe.name());
        SystemMatrix block = whole.similar(whole.csr())
                .with(Description.on(whole.description().lattice()));
        Ranks ranks = system.ranks();
        Operator local = ranks.agree(() -> recipe.factory().setUp(block, recipe.settings()));
        return local.closeIfFails(() -> ranks.all(local instanceof Identity)
                ? local
                : new BlockJacobi(ranks, local, ranks.all(local.isSymmetric()), ranks.all(local.isLinear())));
    }

    /** What holds numbers in the caller's units, such as the caller's own operator, gets the matrix as it is. */
    private static Operator setUpComplex(Recipe<PreconditionerFactory> recipe, SystemMatrix a) {
        Settings settings = recipe.settings();
        if (recipe.is(Property.MULTIGRID)) {
            return new PartByPart(
                    a, !settings.hasUnits(), part -> recipe.factory().setUp(part, settings));
        }
        boolean asItIs = recipe.is(Property.COMPLETE_FACTORISATION)
                || recipe.is(Property.AUTOMATIC)
                || recipe.equals(Jacobi.NONE)
                || settings.hasUnits();
        return asItIs
                ? recipe.factory().setUp(a, settings)
                : new TurnedRows(a, form -> recipe.factory().setUp(form, settings));
    }
}
