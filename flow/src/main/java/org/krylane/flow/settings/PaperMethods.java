package org.krylane.flow.settings;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.krylane.catalog.Compounds;
import org.krylane.recipe.Parameter;

/** The papers' methods, as choices for a general solver of the assembled saddle-point matrix. */
public final class PaperMethods {
    private static final Map<String, Map<String, String>> PRESETS = new LinkedHashMap<>();

    static {
        PRESETS.put("schur", Map.of("solver", "schur"));
        PRESETS.put("reg-uzawa", Map.of("solver", "reg-uzawa"));
        PRESETS.put(
                "ldu",
                Map.of(
                        "solver",
                        "schur",
                        "outer",
                        "fgmres",
                        "schur-matrix",
                        "spai",
                        "velocity.tol",
                        "1e-8",
                        "schur.tol",
                        "1e-6"));
        PRESETS.put(
                "cg", Map.of("solver", "block-cg", "velocity", "spai", "schur-matrix", "spai", "schur.tol", "1e-10"));
        PRESETS.put(
                "dcg",
                Map.of(
                        "solver",
                        "block-cg",
                        "velocity",
                        "spai",
                        "schur-matrix",
                        "spai",
                        "schur.tol",
                        "1e-10",
                        "deflate",
                        "true"));
        PRESETS.put("bif", Map.of("precond", "block-lu", "schur-matrix", "spai", "velocity.tol", "1e-6"));
        Compounds.BLOCKS.forEach(recipe -> PRESETS.put(recipe.name(), Map.of("precond", recipe.name())));
    }

    private PaperMethods() {}

    public static List<String> names() {
        return Stream.concat(Stream.of(Parameter.AUTO), PRESETS.keySet().stream())
                .toList();
    }

    static String checked(String name) {
        return Parameter.choice("method", names(), "").parse(name);
    }

    /** The options of the general solver. Under a method that has inner solvers, {@code precond} stands for both. */
    public static Map<String, String> options(FlowSettings settings) {
        Map<String, String> given = new TreeMap<>(settings.options());
        Map<String, String> options = new TreeMap<>(Objects.requireNonNull(PRESETS.get(settings.method())));
        String inner = given.remove("precond");
        if (inner != null) {
            options.put("velocity", inner);
            options.put("schur", inner);
        }
        options.putAll(given);

        return options;
    }
}
