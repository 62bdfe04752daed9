package org.krylane.recipe;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * An algorithm's name, parameters and chosen values, with the factory that sets it up. Each algorithm declares its
 * recipe as a constant, and everything else reads that.
 *
 * @param <F> the kind of factory
 */
public record Recipe<F>(String name, String summary, List<Parameter<?>> parameters, Settings settings, F factory) {
    public static <F> Recipe<F> of(String name, String summary, F factory, Parameter<?>... parameters) {
        return new Recipe<>(name, summary, List.of(parameters), Settings.DEFAULTS, factory);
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

    public boolean takes(String key) {
        return parameters.stream().anyMatch(parameter -> parameter.answersTo(key));
    }

    /** Sets a parameter from text, checking both. */
    public Recipe<F> with(String key, String text) {
        for (Parameter<?> parameter : parameters) {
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
        return new Recipe<>(name, summary, parameters, changed, factory);
    }

    /** A phrase for messages, such as "ssor takes omega". */
    public String listParameters() {
        String names = parameters.stream().map(Parameter::name).collect(Collectors.joining(", "));
        return name + " takes " + (names.isEmpty() ? "none" : names);
    }

    /** The name with the values that were set, such as {@code fgmres(restart=12)}. */
    @Override
    public String toString() {
        String chosen = parameters.stream()
                .filter(settings::isSet)
                .map(parameter -> parameter.name() + "=" + Parameter.format(settings.get(parameter)))
                .collect(Collectors.joining(", "));
        return chosen.isEmpty() ? name : name + "(" + chosen + ")";
    }
}
