package org.krylane;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.Reference;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.krylane.models.Models;
import org.krylane.testing.Fixtures;
import org.krylane.testing.Launch;

/** Solves in JVMs of their own, whose heaps are too small, and partly taken by the caller. */
class SmallHeapTest {
    private static final Pattern ADVICE = Pattern.compile("-Xmx\\d+m");

    /** Takes what to do and the megabytes to hold meanwhile, and prints how it ended. */
    static final class Child {
        private Child() {}

        public static void main(String[] arguments) {
            byte[][] held = new byte[20 * Integer.parseInt(arguments[1])][50_000];
            try {
                System.out.print(
                        switch (arguments[0]) {
                            case "fall-back" -> fallBack();
                            case "factorisation" -> factor();
                            default -> solve(arguments[0]);
                        });
            } catch (IllegalArgumentException refusal) {
                System.out.print(refusal.getMessage());
            }
            Reference.reachabilityFence(held);
        }

        /** Multigrid fails on this indefinite matrix, and what is stronger needs far more memory. */
        private static String fallBack() {
            SparseMatrix a = Fixtures.scaled(Models.matrix("convection3d:30"), 1, -0.5);
            Solver.Builder builder = Solver.builder(a).threads(1).maxIterations(300);
            SolveResult result = Fixtures.solve(a, Fixtures.rhs(a), builder);
            return "status " + result + " " + result.notes();
        }

        private static String factor() {
            SparseMatrix a = Models.matrix("convection3d:26");
            double[] x = Fixtures.rhs(a);
            try (Factorisation factors = Factorisation.of(a)) {
                factors.solve(x, x);
                return Fixtures.residual(a, Fixtures.rhs(a), x) < 1e-13 ? "converged" : "wrong";
            }
        }

        /** The matrix is indefinite, so pivots are delayed. */
        private static String solve(String preconditioner) {
            SparseMatrix a = Fixtures.scaled(Models.matrix("poisson3d:28"), 1, -1.1);
            Solver.Builder builder = Solver.builder(a).preconditioner(Preconditioner.named(preconditioner));
            return Fixtures.solve(a, Fixtures.rhs(a), builder).status().toString();
        }
    }

    private static String run(String heap, String task, int held) throws Exception {
        Launch run = Launch.of(
                List.of(
                        Launch.JAVA,
                        heap,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Child.class.getName(),
                        task,
                        Integer.toString(held)),
                Map.of());
        assertThat(run.status()).as(run.err()).isZero();
        return run.out();
    }

    @ParameterizedTest
    @CsvSource({"-Xmx48m,0", "-Xmx140m,90"})
    void aFallBackThatDoesNotFitEndsInAStatus(String heap, int held) throws Exception {
        assertThat(run(heap, "fall-back", held)).startsWith("status ").contains("-Xmx");
    }

    @ParameterizedTest
    @CsvSource({"-Xmx28m,factorisation,0", "-Xmx110m,factorisation,80", "-Xmx68m,direct,40"})
    void theHeapThatARefusalAdvisesIsEnough(String heap, String task, int held) throws Exception {
        String refusal = run(heap, task, held);
        Matcher advice = ADVICE.matcher(refusal);
        assertThat(advice.find()).as(refusal).isTrue();
        assertThat(run(advice.group(), task, held)).isEqualTo("converged");
    }
}
