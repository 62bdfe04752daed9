package org.krylane.catalog;

import org.krylane.operator.CallerOperator;
import org.krylane.operator.Operator;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.recipe.Declaration;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.Recipe;

/**
 * The recipe of an operator that is already there, and approximates the inverse of the matrix in the caller's units.
 */
public final class CallersPreconditioner {
    private static final Parameter<Boolean> GIVEN =
            Parameter.object("custom", false).inCallersUnits();

    private CallersPreconditioner() {}

    public static Recipe<PreconditionerFactory> of(String name, Operator inverse, Declaration... declarations) {
        PreconditionerFactory.Collective factory = (system, settings) ->
                new CallerOperator(system.space(), inverse, 1 / system.context().unit());
        return Recipe.<PreconditionerFactory>of(name, "the caller's own", factory, declarations)
                .with(GIVEN, true);
    }

    public static boolean is(Recipe<PreconditionerFactory> recipe) {
        return recipe.settings().isSet(GIVEN);
    }
}
