package org.krylane.catalog;

import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.krylane.auto.Candidate;
import org.krylane.auto.Strategy;
import org.krylane.krylov.MethodFactory;
import org.krylane.operator.Description;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.Nodes;
import org.krylane.operator.Operator;
import org.krylane.operator.RigidBodyModes;
import org.krylane.operator.SystemMatrix;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.Property;
import org.krylane.recipe.Recipe;
import org.krylane.recipe.Settings;
import org.krylane.stopping.Controls;

/**
 * Everything about a solver that has a name: the method, the preconditioner, and the settings that any solver takes.
 */
public record Choices(Recipe<MethodFactory> method, Recipe<PreconditionerFactory> preconditioner, Settings settings) {
    public static final Choices DEFAULTS =
            new Choices(Catalog.AUTO_METHOD, Catalog.AUTO_PRECONDITIONER, Settings.DEFAULTS);

    public Choices withMethod(Recipe<MethodFactory> chosen) {
        return new Choices(chosen, preconditioner, settings);
    }

    public Choices withPreconditioner(Recipe<PreconditionerFactory> chosen) {
        return new Choices(method, chosen, settings);
    }

    public Choices with(Parameter<?> parameter, Object value) {
        return new Choices(method, preconditioner, settings.withText(parameter, value.toString()));
    }

    public <T> Choices withValue(Parameter<T> parameter, T value) {
        return new Choices(method, preconditioner, settings.with(parameter, value));
    }

    /** A matrix with what the caller has said about it. All ranks call this together. */
    public SystemMatrix describe(SystemMatrix a) {
        int split = get(Controls.SPLIT);
        if (split > 0 && split >= a.globalSize()) {
            throw new IllegalArgumentException("split must be below the " + a.globalSize() + " unknowns, not " + split);
        }
        Description known = new Description(get(Controls.LAYOUT), split, 1, null, null, get(Controls.PARTS));
        if (split > 0 && known.parts() > 1) {
            throw new IllegalArgumentException("a complex system takes no split");
        }
        boolean hasNodes = get(Controls.COORDINATES).length + get(Controls.NEAR_NULL).length > 0;
        return a.with(
                hasNodes ? known.with(nodesOf(known.parts() > 1 ? a.with(known).realGuide() : a)) : known);
    }

    private @Nullable Nodes nodesOf(SystemMatrix a) {
        double[][] axes = get(Controls.COORDINATES);
        double[][] vectors = get(Controls.NEAR_NULL);
        Nodes found = axes.length > 0 ? RigidBodyModes.of(a.rows(), axes) : vectors.length > 0 ? a.nodes() : null;
        return found == null || vectors.length == 0
                ? found
                : a.ranks().agree(() -> found.withGivenNearNull(vectors, a.size()));
    }

    public <T> T get(Parameter<T> parameter) {
        return settings.get(parameter);
    }

    /** What a solver is to use, and what it should try first, if anything. */
    public Strategy strategy(@Nullable Candidate first) {
        return new Strategy(
                Compounds.PLANNER,
                method,
                preconditioner,
                get(Controls.SOLVES),
                get(Controls.CONVERGENCE).equals("plain"),
                first);
    }

    /** Whether the method or the preconditioner holds numbers or vectors in the caller's units. */
    boolean hasUnits() {
        return method.settings().hasUnits() || preconditioner.settings().hasUnits();
    }

    /** Applies {@code solver}, {@code precond}, the {@link Controls#ALL general settings}, and then the rest. */
    public Choices with(Map<String, String> options) {
        Map<String, String> rest = new TreeMap<>(options);
        String methodName = rest.remove("solver");
        String preconditionerName = rest.remove("precond");
        Choices chosen = new Choices(
                methodName == null ? method : Catalog.method(methodName),
                preconditionerName == null ? preconditioner : Catalog.preconditioner(preconditionerName),
                settings);
        for (Parameter<?> parameter : Controls.ALL) {
            String text = rest.remove(parameter.name());
            chosen = text == null ? chosen : chosen.with(parameter, text);
        }
        for (Map.Entry<String, String> option : rest.entrySet()) {
            chosen = chosen.route(option.getKey(), option.getValue());
        }
        return chosen;
    }

    /** Sets the preconditioner up in a form that suits the method, with nothing to fall back on. */
    public Operator setUpPreconditioner(LinearSystem system) {
        return setUpPreconditioner(system, !method.is(Property.FLEXIBLE));
    }

    public Operator setUpPreconditioner(LinearSystem system, boolean linear) {
        return preconditioner.is(Property.AUTOMATIC)
                ? Compounds.PLANNER.firstThatWorks(system, linear)
                : PreconditionerFactory.setUp(linear ? preconditioner.linearForm() : preconditioner, system);
    }

    private Choices route(String key, String text) {
        if (key.startsWith("solver.")) {
            return withMethod(method.with(key.substring("solver.".length()), text));
        }
        if (key.startsWith("precond.")) {
            return withPreconditioner(preconditioner.with(key.substring("precond.".length()), text));
        }
        if (method.takes(key) && preconditioner.takes(key)) {
            throw new IllegalArgumentException("both " + method.name() + " and " + preconditioner.name() + " take "
                    + key + ": write solver." + key + " or precond." + key);
        }
        if (!method.takes(key) && !preconditioner.takes(key)) {
            throw new IllegalArgumentException("unknown parameter '" + key + "': the solver " + method.listParameters()
                    + ", and the preconditioner " + preconditioner.listParameters());
        }
        return method.takes(key)
                ? withMethod(method.with(key, text))
                : withPreconditioner(preconditioner.with(key, text));
    }
}
