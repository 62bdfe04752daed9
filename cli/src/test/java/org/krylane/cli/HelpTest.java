package org.krylane.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.catalog.Catalog;
import org.krylane.models.Models;
import org.krylane.ranks.Ranks;
import org.krylane.recipe.Recipe;

/** {@code --help} and {@code krylane methods}. */
class HelpTest {
    static Set<String> commands() {
        return Main.commandLine("", Ranks.ALONE).getSubcommands().keySet();
    }

    private static List<String> names(JsonObject json, String list) {
        return json.getAsJsonArray(list).asList().stream()
                .map(JsonElement::getAsJsonObject)
                .map(item -> item.get("name").getAsString())
                .toList();
    }

    @ParameterizedTest
    @MethodSource("commands")
    void aCommandsHelpFitsOnAScreenOrTwo(String command) {
        assertThat(Run.of(command, "--help").out().lines()).hasSizeBetween(3, 60);
    }

    @ParameterizedTest
    @ValueSource(strings = {"solve", "generate"})
    void theHelpNamesEveryModel(String command) {
        assertThat(Run.of(command, "--help").out()).contains(Models.names());
    }

    @Test
    void theHelpLeadsToTheMethods() {
        assertThat(Run.of("solve --help").out()).contains("krylane methods");
        Run.of().isRefusedWith("Missing required subcommand");
    }

    @Test
    void everyNameIsListedAndCanBeAskedAbout() {
        String list = Run.of("methods").out();
        Stream.<Recipe<?>>concat(Catalog.methods().stream(), Catalog.preconditioners().stream())
                .forEach(recipe -> {
                    assertThat(list).contains("\n  " + recipe.name() + " ");
                    String details = Run.of("methods", recipe.name()).out();
                    assertThat(details).contains(recipe.summary());
                    recipe.parameters().forEach(key -> assertThat(details).containsOnlyOnce("\n  " + key.name() + "="));
                });
    }

    @Test
    void theListExplainsOnlyTheKeysOfAnySolverAndThoseOnce() {
        assertThat(Run.of("methods").out())
                .containsOnlyOnce("convergence=scaled")
                .doesNotContain("schur-matrix=");
    }

    @Test
    void aNameShowsItsOptionAndItsDefaultsInAnyCase() {
        assertThat(Run.of("methods FGMRES").out()).contains("--solver fgmres", "restart=30");
        assertThat(Run.of("methods cif").out()).contains("--precond cif", "theta=0.95");
        assertThat(Run.of("methods auto").out()).contains("--solver auto", "--precond auto", "no parameters");
    }

    @Test
    void jsonHasTheSameShapeForOneNameAsForAll() {
        JsonObject all = Run.of("methods --json").json();
        assertThat(names(all, "methods")).contains("cg", "fgmres");
        assertThat(names(all, "preconditioners")).contains("amg", "boomeramg");
        assertThat(names(all, "parameters")).contains("tol", "layout");

        JsonObject one = Run.of("methods ssor --json").json();
        assertThat(one.keySet()).isEqualTo(all.keySet());
        assertThat(names(one, "methods")).isEmpty();
        assertThat(names(one, "preconditioners")).containsExactly("ssor");
        JsonObject ssor = one.getAsJsonArray("preconditioners").get(0).getAsJsonObject();
        assertThat(ssor.keySet()).containsExactly("name", "summary", "parameters");
        JsonObject omega = ssor.getAsJsonArray("parameters").get(0).getAsJsonObject();
        assertThat(omega.keySet()).containsExactly("name", "default", "values", "meaning");
        assertThat(omega.get("default").getAsString()).isEqualTo("1.0");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            agm        | 'agm' (similar names: amg)
            gmers      | (similar names: gmres, fgmres)
            Schwartz   | (similar names: schwarz)
            triangular | (similar names: block-triangular)
            frobnicate | 'frobnicate'; 'krylane methods' lists them all
            """, quoteCharacter = '"')
    void anUnknownNameIsRefusedWithSimilarOnes(String name, String message) {
        Run.of("methods", name).isRefusedWith(message);
    }
}
