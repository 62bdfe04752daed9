package org.krylane.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.krylane.engine.Catalog;
import org.krylane.engine.Controls;
import org.krylane.models.Models;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.Recipe;
import picocli.CommandLine;

/** The end of {@code solve --help}: every method and preconditioner, from their own declarations. */
final class NameList {
    private NameList() {}

    static void addToHelp(@Nullable CommandLine solve) {
        if (solve != null) {
            solve.getHelpSectionMap().put(CommandLine.Model.UsageMessageSpec.SECTION_KEY_FOOTER, help -> describe(help));
        }
    }

    private static String describe(CommandLine.Help help) {
        return "\nSolvers, with their parameters for --set:\n" + help.createTextTable(rows(Catalog.methods()))
                + "\nPreconditioners:\n" + help.createTextTable(rows(Catalog.preconditioners()))
                + "\nFor any solver:\n" + help.createTextTable(Map.of(key(Controls.LAYOUT), text(Controls.LAYOUT)))
                + "\nModels, as in poisson3d:100 or poisson2d:240x296:\n  " + String.join(", ", Models.names()) + "\n";
    }

    private static Map<Object, String> rows(List<? extends Recipe<?>> recipes) {
        Map<Object, String> rows = new LinkedHashMap<>();
        for (Recipe<?> recipe : recipes) {
            rows.put(recipe.name(), recipe.summary());
            // Several recipes share a parameter, so its key must not be equal to any other.
            recipe.parameters().forEach(parameter -> rows.put(new StringBuilder("  " + key(parameter)), text(parameter)));
        }
        return rows;
    }

    private static String key(Parameter<?> parameter) {
        return parameter.name() + "=" + parameter.defaultText();
    }

    private static String text(Parameter<?> parameter) {
        return parameter.help() + " (" + parameter.expected() + ")";
    }
}
