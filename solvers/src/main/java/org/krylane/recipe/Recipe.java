package org.krylane.recipe;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * An algorithm's name, parameters, properties and chosen values, with the factory that sets it up. Each algorithm
 * declares its recipe as a constant, and everything else reads that.
 *
 * @param <F> the kind of factory
 */
public record Recipe<F>(String name, String summary, List<Declaration> declarations, Settings settings, F factory) {
    /** A preconditioner that may vary from one application to the next takes this, if it has a form that does not. */
    public static final Parameter<Boolean> LINEAR = Parameter.flag(
            "linear", false, "use no Krylov steps inside; the solver sets this for methods that are not flexible");

    public static <F> Recipe<F> of(String name, String summary, F factory, Declaration... declarations) {
        return new Recipe<>(name, summary, List.of(declarations), Settings.DEFAULTS, factory);
    }

    /** Finds a recipe by name. {@code kind} is what the refusal calls them. */
    public static <F> Recipe<F> find(String kind, String name, List<Recipe<F>> recipes) {
        String wanted = name.strip().toLowerCase(Locale.ROOT);
        return recipes.stream()
                .filter(recipe -> recipe.name.equals(wanted))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("unknown " + kind + " '" + name + "'; the names are "
                        + recipes.stream().map(Recipe::name).collect(Collectors.joining(", "))));
    }

    public List<Parameter<?>> parameters() {
        return declarations.stream()
                .filter(Parameter.class::isInstance)
                .<Parameter<?>>map(declaration -> (Parameter<?>) declaration)
                .toList();
    }

    public boolean is(Property property) {
        return declarations.contains(property);
    }

    /** The declaration of a given kind, if there is one. */
    public <D extends Declaration> Optional<D> declared(Class<D> kind) {
        return declarations.stream().filter(kind::isInstance).map(kind::cast).findFirst();
    }

    /** What a set-up costs, in iterations. */
    public int setUpCost() {
        for (int i = 0; i < declarations.size(); i++) { // asked at every update, which must not allocate
            if (declarations.get(i) instanceof SetUpCost cost) {
                return cost.iterations();
            }
        }
        return SetUpCost.USUAL.iterations();
    }

    /** The form of this preconditioner that does not vary, if it has one and the caller has not ruled it out. */
    public Recipe<F> linearForm() {
        return declarations.contains(LINEAR) && !settings.isSet(LINEAR) ? with(LINEAR, true) : this;
    }

    public boolean takes(String key) {
        return parameters().stream().anyMatch(parameter -> parameter.answersTo(key));
    }

    /** Sets a parameter from text, checking both. */
    public Recipe<F> with(String key, String text) {
        for (Parameter<?> parameter : parameters()) {
            if (parameter.answersTo(key)) {
                return with(settings.withText(parameter, key, text));
            }
        }
        throw new IllegalArgumentException("unknown parameter '" + key + "': " + listParameters());
    }

    public <T> Recipe<F> with(Parameter<T> parameter, T value) {
        return with(settings.with(parameter, value));
    }

    private Recipe<F> with(Settings changed) {
        return new Recipe<>(name, summary, declarations, changed, factory);
    }

    /** A phrase for messages, such as "ssor takes omega". */
    public String listParameters() {
        String names = parameters().stream().map(Parameter::name).collect(Collectors.joining(", "));
        return name + " takes " + (names.isEmpty() ? "none" : names);
    }

    /** The name with the values that were set, such as {@code fgmres(restart=12)}. */
    @Override
    public String toString() {
        if (settings.equals(Settings.DEFAULTS)) {
            return name;
        }
        String chosen = parameters().stream()
                .filter(settings::isSet)
                .map(parameter -> parameter.name() + "=" + Parameter.format(settings.get(parameter)))
                .collect(Collectors.joining(", "));
        return chosen.isEmpty() ? name : name + "(" + chosen + ")";
    }
}
