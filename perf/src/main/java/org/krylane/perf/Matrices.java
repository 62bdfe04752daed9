package org.krylane.perf;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.krylane.SparseMatrix;
import org.krylane.io.MatrixFiles;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.kernels.team.Team;
import org.krylane.models.Models;
import org.krylane.operator.Probes;
import org.krylane.storage.Checks;
import org.krylane.storage.StoredMatrix;

/** Matrices and right-hand sides as the command line names them. */
public final class Matrices {
    private static final long SOLUTION_SEED = 2024;

    private Matrices() {}

    /** Reads a file, or builds a model. A file wins if it has a model's name. */
    public static SparseMatrix load(String name) throws IOException {
        return isModel(name) ? Models.matrix(name) : MatrixFiles.readMatrix(Path.of(name));
    }

    /** Checks that a name loads as a square matrix. A folder stands for the square matrices among its .mtx files. */
    public static List<String> squareOnes(String name) throws IOException {
        List<String> names = List.of(name);
        if (new File(name).isDirectory()) {
            try (Stream<Path> files = Files.list(Path.of(name))) {
                names = files.map(Path::toString)
                        .filter(file -> file.matches("(?s).*\\.mtx(\\.gz)?"))
                        .sorted()
                        .toList();
            }
        }
        List<String> square = new ArrayList<>();
        for (String each : names) {
            SparseMatrix a = load(each);
            if (a.rows() == a.columns() && a.rows() > 0) {
                square.add(each);
            }
        }
        if (square.isEmpty()) {
            throw new IllegalArgumentException(name + ": there is no square matrix here");
        }
        return square;
    }

    public static boolean isModel(String name) {
        return Models.isModel(name) && !new File(name).exists();
    }

    /** A file's name without its folder and extensions, or a model's name. */
    public static String shortName(String name) {
        return isModel(name) ? name : new File(name).getName().replaceFirst("(\\.mtx)?(\\.gz)?$", "");
    }

    /** b = A x* for a fixed pseudo-random x* with entries from -1 to 1. */
    public static double[] defaultRhs(SparseMatrix a) {
        return StoredMatrix.csrOf(a).times(Probes.random(a.columns(), SOLUTION_SEED));
    }

    /** ||b - A x|| / ||b|| by the plain product, to judge any solver by. It is NaN if x is not finite. */
    public static double relativeResidual(SparseMatrix a, double[] b, double[] x) {
        double[] image = StoredMatrix.csrOf(a).times(x);
        double largest = Math.max(Double.MIN_NORMAL, Checks.largest("b", b));
        double residual = 0;
        double rhs = 0;
        for (int i = 0; i < b.length; i++) {
            residual += Math.pow((b[i] - image[i]) / largest, 2);
            rhs += Math.pow(b[i] / largest, 2);
        }
        return residual == 0 ? 0 : Math.sqrt(residual / rhs);
    }

    /** The same matrix with its unknowns in a fixed random order, which leaves no structure to find. */
    public static SparseMatrix shuffled(SparseMatrix a) {
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, a.rows()).boxed().toList());
        Collections.shuffle(order, new Random(1));
        int[] permutation = order.stream().mapToInt(Integer::intValue).toArray();
        return StoredMatrix.adopt(CsrAlgebra.select(Team.SERIAL, StoredMatrix.csrOf(a), permutation, permutation));
    }
}
