package org.krylane.perf;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.krylane.ComplexMatrix;
import org.krylane.SparseMatrix;
import org.krylane.adapter.StoredMatrix;
import org.krylane.format.Formats;
import org.krylane.format.Parts;
import org.krylane.format.Reading;
import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.team.Team;
import org.krylane.mesh.MeshModel;
import org.krylane.models.Models;
import org.krylane.operator.Probes;
import org.krylane.ranks.Ranks;
import org.krylane.ranks.RowBlock;
import org.krylane.ranks.Span;
import org.krylane.stencil.ModelName;
import org.krylane.storage.CheckedRows;

/** Matrices and right-hand sides as the command line names them. */
public final class Matrices {
    static final String ONE_PROCESS = "a complex system is solved by one process, not across ranks";

    private static final long SOLUTION_SEED = 2024;

    private Matrices() {}

    /** Reads a file, or builds a model. A file wins if it has a model's name. */
    public static SparseMatrix load(String name) throws IOException {
        return load(name, Archives.QUIET);
    }

    public static SparseMatrix load(String name, Reading reading) throws IOException {
        return new StoredMatrix(loadParts(name, reading).real());
    }

    /** The same with any imaginary parts, if the reading takes those. */
    public static Parts<CheckedMatrix> loadParts(String name, Reading reading) throws IOException {
        return isModel(name)
                ? Parts.ofReal((CheckedMatrix) model(name).matrix())
                : Archives.readMatrix(Path.of(name), reading, Formats::readMatrixParts);
    }

    /** Builds a model, with its coordinates if it is an elastic body. */
    public static MeshModel.Built model(String name) {
        return MeshModel.in(name)
                .map(model -> model.build(name))
                .orElseGet(() -> new MeshModel.Built(Models.matrix(name)));
    }

    static boolean isMeshModel(String name) {
        return isModel(name) && MeshModel.in(name).isPresent();
    }

    /**
     * This rank's share of a file or a grid model. A model is cut between planes, and each rank builds its own rows.
     */
    static CheckedRows load(String name, Ranks ranks, Reading reading) throws IOException {
        if (isModel(name)) {
            ModelName model = ModelName.parse(name);
            Grid grid = model.grid();
            long plane = grid.stride(grid.nz() > 1 ? 2 : 1);
            long planes = Integer.highestOneBit(Math.clamp(grid.cells() / plane / (4L * ranks.size()), 1, 8));
            return CheckedRows.of(
                    ranks, model.rows(Span.share(grid.cells(), plane * planes, ranks.rank(), ranks.size())));
        }
        LongFunction<Span> share = rows -> Span.share(rows, 1, ranks.rank(), ranks.size());
        Parts<CheckedMatrix> parts =
                Archives.readMatrix(Path.of(name), reading, input -> Formats.readMatrixParts(input, share));
        if (parts.imaginary() != null) {
            throw new IllegalArgumentException(name + ": " + ONE_PROCESS);
        }
        return shareOf(square(name, new StoredMatrix(parts.real())), ranks);
    }

    static CheckedRows shareOf(SparseMatrix whole, Ranks ranks) {
        Csr a = StoredMatrix.csrOf(whole);
        Span mine = Span.share(a.rows(), 1, ranks.rank(), ranks.size());
        return CheckedRows.of(
                ranks,
                CsrAlgebra.select(
                        Team.SERIAL,
                        a,
                        IntStream.range((int) mine.first(), (int) mine.end()).toArray(),
                        IntStream.range(0, a.columns()).toArray()));
    }

    public static SparseMatrix square(String name, SparseMatrix a) {
        if (a.rows() != a.columns()) {
            throw new IllegalArgumentException(name + ": a solve needs a square matrix, but this is " + a.rows() + " x "
                    + a.columns() + "; 'krylane least-squares' takes any shape");
        }
        return a;
    }

    /** Checks that a name loads as a square matrix. A folder stands for its square .mtx, .npz and .mat files. */
    public static List<String> squareOnes(String name) throws IOException {
        List<String> square = new ArrayList<>();
        for (String each : new File(name).isDirectory() ? filesIn(name) : List.of(name)) {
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

    /** A folder's .mtx, .npz and .mat files, by name. */
    public static List<String> filesIn(String folder) throws IOException {
        try (Stream<Path> files = Files.list(Path.of(folder))) {
            return files.map(Path::toString)
                    .filter(file -> file.matches("(?s).*\\.(mtx(\\.gz)?|npz|mat)"))
                    .sorted()
                    .toList();
        }
    }

    public static boolean isModel(String name) {
        return Models.isModel(name) && !new File(name).exists();
    }

    /** A file's name without its folder and extensions, or a model's name. */
    public static String shortName(String name) {
        return isModel(name) ? name : new File(name).getName().replaceFirst("(\\.mtx|\\.npz|\\.mat)?(\\.gz)?$", "");
    }

    static double[] defaultRhs(RowBlock a) {
        Span mine = a.span();
        return a.times(Probes.random(mine.first(), mine.length(), SOLUTION_SEED));
    }

    static double[] defaultRhs(ComplexMatrix a) {
        double[] b = new double[2 * a.rows()];
        a.apply(Probes.random(b.length, SOLUTION_SEED), b);
        return b;
    }

    /** ||b - A x|| / ||b|| by the plain product, to judge any solver by. It is NaN if x is not finite. */
    public static double relativeResidual(RowBlock a, double[] b, double[] x) {
        double[] image = a.times(x);
        double largest = Math.max(Double.MIN_NORMAL, a.ranks().max(Checks.largest("b", b)));
        double residual = 0;
        double rhs = 0;
        for (int i = 0; i < b.length; i++) {
            residual += Math.pow((b[i] - image[i]) / largest, 2);
            rhs += Math.pow(b[i] / largest, 2);
        }
        double[] sums = {residual, rhs};
        a.ranks().sum(sums, 2);
        return sums[0] == 0 ? 0 : Math.sqrt(sums[0] / sums[1]);
    }
}
