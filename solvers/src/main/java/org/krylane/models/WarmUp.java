package org.krylane.models;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.krylane.Solver;
import org.krylane.SparseMatrix;
import org.krylane.mesh.Mesh;
import org.krylane.mesh.Networks;
import org.krylane.operator.Lazy;

/**
 * Shortens a program's first solve. The JVM must load and compile the solvers before they run at full speed, and this
 * has it do so while the program reads or assembles its matrix. It changes no result.
 */
public final class WarmUp {
    /** The JIT compiles a method after some thousand passes of its loops, and again when it takes a new branch. */
    private static final int ROUNDS = 4;

    private WarmUp() {}

    /** A matrix of a common kind, and the options for it. */
    private record Exercise(Supplier<SparseMatrix> matrix, Map<String, String> options) {
        Exercise(Supplier<SparseMatrix> matrix, String preconditioner) {
            this(matrix, Map.of("precond", preconditioner));
        }

        void run(BooleanSupplier ended) {
            SparseMatrix a = matrix.get();
            double[] b = new Random(1).doubles(a.rows()).toArray();
            try (Solver solver = Solver.builder(a)
                    .configure(options)
                    .threads(1)
                    .cancelWhen(ended)
                    .build()) {
                solver.solve(b, new double[b.length]);
            }
        }
    }

    /**
     * Solves small model problems on a new daemon thread, which takes one core for some seconds. There is no need to
     * wait for it. Cancel the result when your own solve begins, and the thread ends soon after.
     *
     * @return completes when all the problems have been solved
     */
    public static CompletableFuture<Void> start() {
        CompletableFuture<Void> done = new CompletableFuture<>();
        Thread.ofPlatform().daemon().name("krylane-warm-up").start(() -> {
            try {
                exercise(done::isDone);
                done.complete(null);
            } catch (RuntimeException | Error e) {
                done.completeExceptionally(e);
            }
        });
        return done;
    }

    private static void exercise(BooleanSupplier ended) {
        List<Exercise> exercises = exercises();
        for (int i = 0; i < ROUNDS * exercises.size() && !ended.getAsBoolean(); i++) {
            exercises.get(i % exercises.size()).run(ended);
        }
    }

    /** The commonest come first, since the caller may not wait for the rest. */
    private static List<Exercise> exercises() {
        Supplier<SparseMatrix> network = Lazy.of(() ->
                Networks.of(30_000, 3, 2, (node, random) -> node - 1 - random.nextInt(Math.min(node, 900))));
        Supplier<SparseMatrix> grid = Lazy.of(() -> Models.matrix("diffusion3d:40"));
        Supplier<SparseMatrix> transport = Lazy.of(() -> Models.matrix("convection3d:16"));
        Supplier<Mesh> tetrahedra = Lazy.of(() -> new Mesh(1, 17, 17, 17));
        Supplier<SparseMatrix> heat = Lazy.of(() -> tetrahedra.get().diffusion());
        Supplier<SparseMatrix> mass = Lazy.of(() -> tetrahedra.get().scalar((v, i, u, j) -> u.value() * v.value()));
        Supplier<SparseMatrix> waves = Lazy.of(() -> new Mesh(2, 40, 40)
                .scalar((v, i, u, j) -> Mesh.dot(u.gradient(), v.gradient()) - u.value() * v.value()));
        Supplier<SparseMatrix> body = Lazy.of(() -> new Mesh(1, 9, 9, 9).cantilever());
        Supplier<SparseMatrix> circuit = Lazy.of(() ->
                Networks.of(10_000, 2, 4, (node, random) -> node - 1 - random.nextInt(Math.min(node, 20))));
        Supplier<SparseMatrix> plane = Lazy.of(() -> new Mesh(1, 170, 170).diffusion());
        Supplier<SparseMatrix> bands = Lazy.of(() -> {
            SparseMatrix laplacian = Models.matrix("poisson2d:150");
            return laplacian.times(laplacian);
        });
        return List.of(
                new Exercise(grid, "auto"),
                new Exercise(network, "auto"),
                new Exercise(transport, "direct"),
                new Exercise(circuit, "auto"),
                new Exercise(heat, "amg"),
                new Exercise(heat, "direct"),
                new Exercise(mass, "auto"),
                new Exercise(waves, "auto"),
                new Exercise(heat, "ic0"),
                new Exercise(transport, "ilu0"),
                new Exercise(body, "amg"),
                new Exercise(plane, Map.of("precond", "jacobi", "layout", "slices", "max-iter", "40")),
                new Exercise(body, Map.of("precond", "jacobi", "layout", "blocks", "max-iter", "100")),
                new Exercise(bands, Map.of("precond", "jacobi", "max-iter", "40")),
                new Exercise(plane, "direct"),
                new Exercise(heat, Map.of("precond", "direct", "precision", "float")),
                new Exercise(waves, Map.of("precond", "direct", "precision", "float")));
    }
}
