package org.krylane.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.krylane.ComplexMatrix;
import org.krylane.io.MatrixFiles;
import org.krylane.models.Models;
import org.krylane.models.WarmUp;

/** The run from which the launcher has the JVM record its cache of classes and profiles. */
final class Training {
    /** Names the folder for the run's files. Where it is set, the command line makes this run and no other. */
    static final String PROPERTY = "krylane.training";

    private Training() {}

    /** Runs the commonest commands, and then the library's own exercises. */
    static int exercise(String folder, PrintWriter out) {
        String general = Path.of(folder, "training.mtx.gz").toString();
        String symmetric = Path.of(folder, "training.mtx").toString();
        run(out, "generate", "convection3d:8", "--shuffle", "-o", general);
        run(out, "generate", "diffusion3d:10", "--shuffle", "-o", symmetric);
        run(out, "solve", general, "-o", Path.of(folder, "training.b.mtx").toString());
        run(
                out,
                "solve",
                symmetric,
                "--json",
                "-o",
                Path.of(folder, "training.x.mtx").toString());
        run(out, "info", symmetric);
        solveComplex(folder, out, "convection3d:12");
        solveComplex(folder, out, "diffusion3d:12");
        run(
                out,
                "least-squares",
                general,
                "--rhs",
                Path.of(folder, "training.b.mtx").toString());
        run(out, "solve", "poisson3d:64");
        run(out, "eigen", "planemesh:40", "--count", "10", "--solver", "lanczos", "--json");
        run(out, "eigen", "heatmesh:28", "--count", "10", "--solver", "lobpcg", "--tol", "1e-4");
        WarmUp.start().join();
        return Main.DONE;
    }

    private static void solveComplex(String folder, PrintWriter out, String model) {
        Path file = Path.of(folder, "training.complex.mtx");
        try {
            MatrixFiles.writeComplexMatrix(
                    file, ComplexMatrix.of(Models.matrix(model)).times(1, 0.5));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        run(out, "solve", file.toString(), "--precond", "direct");
    }

    private static void run(PrintWriter out, String... command) {
        if (Main.run(command, out, out) != Main.DONE) {
            throw new IllegalStateException("krylane " + String.join(" ", command) + " failed");
        }
    }
}
