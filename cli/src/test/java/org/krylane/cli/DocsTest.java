package org.krylane.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.krylane.catalog.Catalog;
import org.krylane.perf.Table;
import org.krylane.recipe.Recipe;
import org.krylane.stopping.Controls;

/** Keeps the manual true to the code. */
class DocsTest {
    private static final Path ROOT = Path.of("..");

    /** What the examples take for granted. */
    private static final String FRAME = """
            import java.nio.file.*;
            import java.util.*;
            import org.krylane.*;
            import org.krylane.flow.*;
            import org.krylane.flow.darcy.*;
            import org.krylane.flow.diffusion.*;
            import org.krylane.flow.image.*;
            import org.krylane.flow.stokes.*;
            import org.krylane.io.*;
            import org.krylane.kernels.api.*;
            import org.krylane.mpi.*;

            class Example {
                SparseMatrix a, divergence;
                double[] b, x, values;
                int[] rowStart;
                long[] columns;
                int n, steps;

                void assemble(double[] values, double[] b) {}

                void run() throws Exception {
            %s
                }
            }
            """;

    @TempDir
    Path folder;

    private static List<String> examplesIn(Path page) throws IOException {
        return Pattern.compile("(?s)```java\n(.*?)```")
                .matcher(Files.readString(page))
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    static Stream<Path> pages() throws IOException {
        return Stream.concat(
                Stream.of(ROOT.resolve("README.md")),
                Files.list(ROOT.resolve("docs")).filter(file -> file.toString().endsWith(".md")));
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyExampleCompilesAndEveryLinkLeadsSomewhere(Path page) throws IOException {
        for (String example : examplesIn(page)) {
            String name = Pattern.compile("class (\\w+)")
                    .matcher(example)
                    .results()
                    .map(found -> found.group(1))
                    .findFirst()
                    .orElse("Example");
            Path source = Files.writeString(
                    folder.resolve(name + ".java"),
                    example.matches("(?s)(package|import) .*") ? example : FRAME.formatted(example));
            ByteArrayOutputStream errors = new ByteArrayOutputStream();
            int status = javax.tools.ToolProvider.getSystemJavaCompiler()
                    .run(
                            null,
                            null,
                            errors,
                            "-proc:none",
                            "-cp",
                            System.getProperty("java.class.path"),
                            "-d",
                            folder.toString(),
                            source.toString());
            assertThat(status).as(errors.toString(UTF_8)).isZero();
        }
        Pattern.compile("]\\(([^)#:]+)[)#]")
                .matcher(Files.readString(page))
                .results()
                .forEach(link -> assertThat(page.resolveSibling(link.group(1))).exists());
    }

    @Test
    void theReadmesExampleIsTheOneThatRuns() throws IOException {
        assertThat(ROOT.resolve("example/src/main/java/example/Example.java"))
                .content()
                .containsIgnoringWhitespaces(
                        examplesIn(ROOT.resolve("README.md")).getFirst());
    }

    @Test
    void theTablesHaveEveryNameAndParameter() {
        assertThat(ROOT.resolve("docs/solvers.md")).content().contains(tables());
    }

    static String[] tables() {
        List<Recipe<?>> all = Stream.<Recipe<?>>concat(Catalog.methods().stream(), Catalog.preconditioners().stream())
                .toList();
        Table parameters = new Table("parameter", "of", "default", "values", "meaning");
        Controls.ALL.forEach(parameter -> parameters.add(
                "`" + parameter.name() + "`",
                "any solver",
                parameter == Controls.THREADS ? "all" : parameter.defaultText(),
                parameter.expected(),
                parameter.help()));
        all.stream().flatMap(recipe -> recipe.parameters().stream()).distinct().forEach(parameter -> {
            String owners = all.stream()
                    .filter(recipe -> recipe.parameters().contains(parameter))
                    .map(Recipe::name)
                    .collect(Collectors.joining(", "));
            parameters.add(
                    "`" + parameter.name() + "`",
                    owners,
                    parameter.defaultText(),
                    parameter.expected(),
                    parameter.help());
        });
        return new String[] {
            names("method", Catalog.methods()),
            names("preconditioner", Catalog.preconditioners()),
            parameters.toMarkdown()
        };
    }

    private static String names(String title, List<? extends Recipe<?>> recipes) {
        Table table = new Table(title, "what it is");
        recipes.forEach(recipe -> table.add("`" + recipe.name() + "`", recipe.summary()));
        return table.toMarkdown();
    }
}
