package org.krylane.flow.settings;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.krylane.IterationListener;
import org.krylane.catalog.Catalog;
import org.krylane.catalog.Choices;
import org.krylane.catalog.Inner;
import org.krylane.kernels.team.Team;
import org.krylane.operator.Cancellation;
import org.krylane.ranks.Ranks;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.Property;
import org.krylane.recipe.Settings;
import org.krylane.stopping.Controls;

/**
 * What a flow solver was asked for.
 *
 * @param general the tolerance, the iteration limit and the threads
 * @param options the method's own parameters
 */
public record FlowSettings(
        String method,
        Settings general,
        Map<String, String> options,
        IterationListener listener,
        BooleanSupplier cancelled) {
    private static final List<Parameter<?>> GENERAL =
            List.of(Controls.TOLERANCE, Controls.MAX_ITERATIONS, Controls.THREADS);

    public static FlowSettings defaults(double tolerance) {
        return new FlowSettings(
                Parameter.AUTO,
                Settings.DEFAULTS.with(Controls.TOLERANCE, tolerance),
                Map.of(),
                (iteration, residual) -> {},
                () -> false);
    }

    public FlowSettings with(Map<String, String> given) {
        Map<String, String> rest = new TreeMap<>(options);
        rest.putAll(given);
        String name = rest.remove("method");
        Settings changed = general;
        for (Parameter<?> parameter : GENERAL) {
            String text = rest.remove(parameter.name());
            changed = text == null ? changed : changed.withText(parameter, text);
        }
        return new FlowSettings(name == null ? method : PaperMethods.checked(name), changed, rest, listener, cancelled);
    }

    public FlowSettings withListener(IterationListener chosen) {
        return new FlowSettings(method, general, options, chosen, cancelled);
    }

    public FlowSettings withCancellation(BooleanSupplier chosen) {
        return new FlowSettings(method, general, options, listener, chosen);
    }

    public boolean isDefault() {
        return method.equals(Parameter.AUTO);
    }

    public double tolerance() {
        return general.get(Controls.TOLERANCE);
    }

    public int maxIterations() {
        return general.get(Controls.MAX_ITERATIONS);
    }

    public int threads() {
        return general.get(Controls.THREADS);
    }

    /** Runs a set-up, and gives null if the condition or an interrupt has ended it. */
    public <T> @Nullable T unlessCancelled(Team team, Ranks ranks, Supplier<T> setUp) {
        try {
            return new Cancellation(team, ranks, cancelled).during(setUp);
        } catch (CancellationException e) {
            return null;
        }
    }

    /** Whether the {@link #inner} solver is multigrid, our own or hypre's. */
    public boolean hasMultigrid() {
        return Catalog.preconditioner(options.getOrDefault("precond", "amg")).is(Property.MULTIGRID);
    }

    /** Refuses an option that the method does not take. */
    public void check() {
        Choices.DEFAULTS.with(isDefault() ? inner().options() : PaperMethods.options(this));
    }

    /** The default method's inner solver: multigrid, unless the options say otherwise. */
    public Inner inner() {
        Map<String, String> chosen = new TreeMap<>(Map.of("precond", "amg"));
        chosen.putAll(options);

        return new Inner(null, chosen);
    }
}
