package org.krylane.cli;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.krylane.catalog.Catalog;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.Recipe;
import org.krylane.stopping.Controls;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help;
import picocli.CommandLine.Help.Column;
import picocli.CommandLine.Help.TextTable;
import picocli.CommandLine.Parameters;

/** {@code krylane methods}. Everything that it prints comes from the recipes' own declarations. */
@Command(description = "Lists the methods and preconditioners, or describes one with its parameters.")
final class MethodsCommand extends Subcommand {
    private static final int TERM_WIDTH = 26;

    @Parameters(
            arity = "0..1",
            paramLabel = "NAME",
            description = "A method or preconditioner, such as fgmres or amg (default: list them all).")
    @Nullable
    String name;

    @Override
    int run(Report report) {
        List<? extends Recipe<?>> methods = selected(Catalog.methods());
        List<? extends Recipe<?>> preconditioners = selected(Catalog.preconditioners());
        if (name == null) {
            report.block("Methods, for --solver NAME:\n" + summaries(methods))
                    .block("Preconditioners, for --precond NAME:\n" + summaries(preconditioners))
                    .block("Parameters of any solver, for --set KEY=VALUE, with their defaults:\n"
                            + meanings(Controls.ALL))
                    .block("'krylane methods NAME' describes the parameters of one method or preconditioner.");
        } else if (methods.isEmpty() && preconditioners.isEmpty()) {
            throw unknown(name);
        } else {
            methods.forEach(method -> describe(report, "--solver", method));
            preconditioners.forEach(preconditioner -> describe(report, "--precond", preconditioner));
        }
        report.put("methods", methods.stream().map(MethodsCommand::json).toList())
                .put(
                        "preconditioners",
                        preconditioners.stream().map(MethodsCommand::json).toList())
                .put("parameters", json(Controls.ALL));
        return Main.DONE;
    }

    private List<? extends Recipe<?>> selected(List<? extends Recipe<?>> recipes) {
        return recipes.stream()
                .filter(recipe -> name == null || recipe.name().equalsIgnoreCase(name.strip()))
                .toList();
    }

    private static IllegalArgumentException unknown(String name) {
        List<String> names = Stream.<Recipe<?>>concat(Catalog.methods().stream(), Catalog.preconditioners().stream())
                .map(Recipe::name)
                .distinct()
                .toList();
        List<String> near = Spelling.near(name.strip().toLowerCase(Locale.ROOT), names);
        String hint = near.isEmpty() ? "" : " (similar names: " + String.join(", ", near) + ")";
        return new IllegalArgumentException(
                "unknown method or preconditioner '" + name + "'" + hint + "; 'krylane methods' lists them all");
    }

    private static void describe(Report report, String option, Recipe<?> recipe) {
        report.block(option + " " + recipe.name() + "\n  " + recipe.summary())
                .block(
                        recipe.parameters().isEmpty()
                                ? "It has no parameters of its own."
                                : "Its parameters, for --set KEY=VALUE, with their defaults:\n"
                                        + meanings(recipe.parameters()));
    }

    private static TextTable summaries(List<? extends Recipe<?>> recipes) {
        TextTable table = newTable();
        recipes.forEach(recipe -> table.addRowValues(recipe.name(), recipe.summary()));
        return table;
    }

    private static TextTable meanings(List<Parameter<?>> parameters) {
        TextTable table = newTable();
        parameters.forEach(parameter -> table.addRowValues(
                parameter.name() + "=" + parameter.defaultText(),
                parameter.help() + " (" + parameter.expected() + ")"));
        return table;
    }

    /** Terms beside explanations that wrap, as in the help. */
    private static TextTable newTable() {
        return TextTable.forColumns(
                Help.defaultColorScheme(Help.Ansi.OFF),
                new Column(TERM_WIDTH, 2, Column.Overflow.SPAN),
                new Column(Main.HELP_WIDTH - TERM_WIDTH, 0, Column.Overflow.WRAP));
    }

    private static Report json(Recipe<?> recipe) {
        return new Report()
                .put("name", recipe.name())
                .put("summary", recipe.summary())
                .put("parameters", json(recipe.parameters()));
    }

    private static List<Report> json(List<Parameter<?>> parameters) {
        return parameters.stream()
                .map(parameter -> new Report()
                        .put("name", parameter.name())
                        .put("default", parameter.defaultText())
                        .put("values", parameter.expected())
                        .put("meaning", parameter.help()))
                .toList();
    }
}
