package org.krylane;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.krylane.mesh.Mesh;
import org.krylane.testing.Launch;

/** A JVM's first solve runs on the scalar twins, and its second on the vector kernels. */
class FirstSolveTest {
    private static final String ANSWER = "answer ";

    @ParameterizedTest
    @CsvSource({"jacobi, slices, SimdSpmvKernels", "jacobi, blocks, SimdSpmvKernels", "amg, auto, SimdDenseKernels"})
    void loadsNoVectorKernelAndHasTheBitsOfTheSecond(String preconditioner, String layout, String kernels)
            throws Exception {
        List<String> lines = run(preconditioner, layout);
        List<String> answers =
                lines.stream().filter(line -> line.startsWith(ANSWER)).toList();
        int first = lines.indexOf(answers.get(0));
        assertThat(answers).hasSize(2).containsOnly(answers.get(0));
        assertThat(lines.subList(0, first)).noneMatch(line -> line.contains("." + kernels + " "));
        assertThat(lines.subList(first, lines.size())).anyMatch(line -> line.contains("." + kernels + " "));
    }

    private static List<String> run(String preconditioner, String layout) throws Exception {
        Launch run = Launch.of(
                List.of(
                        Launch.JAVA,
                        "-verbose:class",
                        "--add-modules=jdk.incubator.vector",
                        "-cp",
                        System.getProperty("java.class.path"),
                        TwoSolves.class.getName(),
                        preconditioner,
                        layout),
                Map.of());
        assertThat(run.status()).as(run.err()).isZero();
        return run.out().lines().toList();
    }

    /** Prints a digest of each answer. */
    static final class TwoSolves {
        private TwoSolves() {}

        public static void main(String[] arguments) {
            SparseMatrix a = new Mesh(1, 22, 23, 24).diffusion();
            double[] b = new Random(1).doubles(a.rows()).toArray();
            for (int solve = 0; solve < 2; solve++) {
                double[] x = new double[b.length];
                try (Solver solver = Solver.builder(a)
                        .configure(Map.of("precond", arguments[0], "layout", arguments[1]))
                        .build()) {
                    System.out.println(ANSWER + solver.solve(b, x).status() + Arrays.hashCode(x));
                }
            }
        }
    }
}
