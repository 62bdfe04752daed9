package org.krylane.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code bench --class}, with kernels that are written from the manual's table alone. */
class UserKernelsTest {
    private static final String QUICK = "--rounds 1 --json --class-path";
    private static final String SPARSE = "int[] start, int[] column, double[] value";

    private static final String PRODUCT = """
            for (int i = 0; i < y.length; i++) {
                %s sum = 0;
                for (int k = start[i]; k < start[i + 1]; k++) sum += value[k] * x[column[k]];
                y[i] %s sum;
            }""";

    private static final String SWEEPS = """
            for (int i = 0; i < y.length; i++) {
                y[i] = x[i];
                for (int k = start[i]; column[k] < i; k++) y[i] -= value[k] * y[column[k]];
            }
            for (int i = y.length - 1; i >= 0; i--) {
                int k = start[i + 1] - 1;
                for (; column[k] > i; k--) y[i] -= value[k] * y[column[k]];
                y[i] /= value[k];
            }""";

    private static final String LINES = """
            double[] ratio = new double[length];
            for (int first = 0; first < y.length; first++) {
                if (first / stride % length != 0) continue;
                for (int j = 0, i = first; j < length; j++, i += stride) {
                    double pivot = diagonal[i] - (j == 0 ? 0 : below[i] * ratio[j - 1]);
                    ratio[j] = above[i] / pivot;
                    y[i] = (x[i] - (j == 0 ? 0 : below[i] * y[i - stride])) / pivot;
                }
                for (int j = length - 2; j >= 0; j--) y[first + j * stride] -= ratio[j] * y[first + (j + 1) * stride];
            }""";

    @TempDir
    static Path folder;

    @BeforeAll
    static void compile() throws IOException {
        List<String> arguments = List.of(
                "-proc:none",
                source("Product", SPARSE, PRODUCT.formatted("double", "=")),
                source("Rounded", SPARSE, PRODUCT.formatted("float", "=")),
                source("Adding", SPARSE, PRODUCT.formatted("double", "+=")),
                source("Spoiling", SPARSE, PRODUCT.formatted("double", "=") + "x[0] = 7;"),
                source("Overrunning", SPARSE, "y[y.length] = 0;"),
                source("Unfinished", SPARSE, "throw new UnsupportedOperationException();"),
                source("Sweeps", SPARSE, SWEEPS),
                source("Lines", "int stride, int length, double[] below, double[] diagonal, double[] above", LINES),
                source("Rotation", "double c, double s", """
                        for (int i = 0; i < x.length; i++) {
                            double old = x[i];
                            x[i] = c * old + s * y[i];
                            y[i] = c * y[i] - s * old;
                        }"""),
                source("Step", "double alpha, double[] p, double[] q", """
                        double sum = 0;
                        for (int i = 0; i < x.length; i++) {
                            x[i] += alpha * p[i];
                            y[i] -= alpha * q[i];
                            sum += y[i] * y[i];
                        }
                        return sum;"""),
                source("Dense", "int n, double[] a", """
                        for (int i = 0; i < n * n; i++)
                            for (int k = 0; k < n; k++) y[i] -= a[i % n + k * n] * x[i / n + k * n];"""));
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
    }

    private static String source(String name, String components, String body) throws IOException {
        boolean returns = body.contains("return");
        String text = "public record %s(%s) implements java.util.function.%s<double[], double[]> {"
                + " public %s(double[] x, double[] y) { %s } }";
        return Files.writeString(
                        folder.resolve(name + ".java"),
                        text.formatted(
                                name,
                                components,
                                returns ? "ToDoubleBiFunction" : "BiConsumer",
                                returns ? "double applyAsDouble" : "void accept",
                                body))
                .toString();
    }

    @ParameterizedTest
    @CsvSource({
        "spmv --matrix convection3d:6, Product, double",
        "spmv --matrix convection3d:6, Rounded, float",
        "sweep --matrix convection3d:6, Sweeps, double",
        "tridiagonal --matrix convection3d:5x6x7 --variant y, Lines, double",
        "givens --matrix poisson2d:9, Rotation, double",
        "vector --matrix poisson2d:9, Step, double",
        "gemm --order 13 --variant double, Dense, double"
    })
    void aRightClassIsTimedBesideOurs(String kernel, String name, String precision) {
        List<JsonObject> results =
                Run.of("bench", kernel, "--class", name, QUICK, folder).results();
        JsonObject own = results.getLast();
        assertThat(own.get("variant").getAsString()).isEqualTo(name);
        assertThat(own.get("precision").getAsString()).isEqualTo(precision);
        assertThat(own.getAsJsonObject("versusOurs").get("time").getAsDouble()).isPositive();
        assertThat(results.getFirst().get("versusOurs").isJsonNull()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Adding | Adding: the second array at index 0 is
            Spoiling | Spoiling: the first array at index 0 is 7.0, but the plain loop gives
            Overrunning | Overrunning has thrown java.lang.ArrayIndexOutOfBoundsException
            Unfinished | Unfinished has thrown java.lang.UnsupportedOperationException
            Rotation | must be public, with a public constructor (int[], int[], double[])
            Step | must implement java.util.function.BiConsumer
            Absent | there is no class Absent
            """)
    void aWrongClassIsRefusedWithItsFault(String name, String message) {
        Run.of("bench spmv --matrix poisson2d:5 --class", name, QUICK, folder).isRefusedWith(message);
    }

    @Test
    void aClassNeedsOneKernelThatTakesClasses() {
        Run.of("bench --class Product").isRefusedWith("--class needs the name of one kernel");
        Run.of("bench fgmres --class Product").isRefusedWith("spmv");
    }
}
