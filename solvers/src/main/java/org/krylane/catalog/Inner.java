package org.krylane.catalog;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.krylane.krylov.InnerSolve;
import org.krylane.operator.Composite;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.Operator;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.Property;
import org.krylane.recipe.Recipe;
import org.krylane.stopping.Controls;

/**
 * A solver inside another, as a parameter's value. It is one application of a preconditioner, unless a method or a
 * tolerance is given.
 *
 * @param given a preconditioner from the API, for which {@code precond} among the options would stand
 * @param options as {@link Choices} takes them
 */
public record Inner(@Nullable Recipe<PreconditionerFactory> given, Map<String, String> options) {
    private static final List<String> ITERATING = List.of("solver", "tol", "max-iter");

    /** Declares a parameter, whose default is the named preconditioner. */
    public static Parameter<Inner> parameter(String name, String fallback, String help) {
        return Parameter.nested(
                        name,
                        new Inner(null, Map.of("precond", fallback)),
                        help,
                        "a preconditioner, with its own keys after '" + name + ".'",
                        Inner::with)
                .inCallersUnitsIf(inner -> inner.choices().hasUnits());
    }

    /** Makes a preconditioner the named inner solver of a recipe, which keeps any method and tolerance that it had. */
    @SuppressWarnings("unchecked") // the type of the parameter's default is the parameter's type
    public static <F> Recipe<F> set(Recipe<F> recipe, String name, Recipe<PreconditionerFactory> preconditioner) {
        Parameter<Inner> parameter = (Parameter<Inner>) recipe.parameters().stream()
                .filter(candidate -> candidate.name().equals(name) && candidate.fallback() instanceof Inner)
                .findFirst()
                .orElseThrow(() ->
                        new IllegalArgumentException("'" + name + "' is no inner solver: " + recipe.listParameters()));
        Map<String, String> kept = new TreeMap<>(recipe.settings().get(parameter).options);
        kept.keySet().retainAll(ITERATING);
        return recipe.with(parameter, new Inner(preconditioner, kept));
    }

    private Inner with(String key, String text) {
        Map<String, String> changed = new TreeMap<>(options);
        changed.put(
                key.isEmpty() ? "precond" : key,
                key.isEmpty() ? Catalog.preconditioner(text).name() : text);
        return new Inner(given, changed);
    }

    /** The same, iterating to the given tolerance unless it has one of its own. */
    Inner accurateTo(double tolerance) {
        return options.containsKey("tol") ? this : with("tol", Double.toString(tolerance));
    }

    boolean isAuto() {
        return given == null && choices().preconditioner().is(Property.AUTOMATIC);
    }

    private Choices choices() {
        return (given == null ? Choices.DEFAULTS : Choices.DEFAULTS.withPreconditioner(given)).with(options);
    }

    public Operator setUp(LinearSystem system) {
        return setUp(system, false);
    }

    /** {@code linear} says that the caller is not flexible, so that a preconditioner must not vary. */
    Operator setUp(LinearSystem system, boolean linear) {
        Choices choices = choices();
        boolean iterating = ITERATING.stream().anyMatch(options::containsKey);
        Operator m = iterating ? choices.setUpPreconditioner(system) : choices.setUpPreconditioner(system, linear);
        if (!iterating) {
            return m;
        }
        InnerSolve solve = m.closeIfFails(() -> InnerSolve.of(
                system, choices.method(), m, choices.get(Controls.TOLERANCE), choices.get(Controls.MAX_ITERATIONS)));
        return Composite.of(
                solve.countingIn(system.context().innerIterations()),
                system.isSymmetric() && m.isSymmetric(),
                solve,
                m);
    }

    @Override
    public String toString() {
        String name = options.getOrDefault("precond", Objects.toString(given));
        String rest = options.entrySet().stream()
                .filter(option -> !option.getKey().equals("precond"))
                .map(Object::toString)
                .collect(Collectors.joining(", "));
        return rest.isEmpty() ? name : name + "(" + rest + ")";
    }
}
