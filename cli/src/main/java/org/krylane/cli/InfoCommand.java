package org.krylane.cli;

import java.io.IOException;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.krylane.ComplexMatrix;
import org.krylane.adapter.ComplexContent;
import org.krylane.adapter.StoredMatrix;
import org.krylane.format.Parts;
import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.kernels.matrix.ComplexCsr;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.team.Team;
import org.krylane.operator.ConstantNullSpace;
import org.krylane.operator.Description;
import org.krylane.operator.Normalisation;
import org.krylane.operator.SystemMatrix;
import org.krylane.perf.Matrices;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code krylane info}. */
@Command(description = "Describes a matrix: its size, symmetry, diagonal and structure.")
final class InfoCommand extends Subcommand {
    @Parameters(paramLabel = "MATRIX", description = "A matrix file, or a model such as poisson3d:100.")
    String name = "";

    @Override
    int run(Report report) throws IOException {
        Parts<CheckedMatrix> parts = read(reading -> Matrices.loadParts(name, reading.withComplex()));
        ComplexCsr complex = parts.imaginary() == null ? null : entriesOf(ComplexContent.matrix(parts));
        Csr a = complex == null ? parts.real().csr() : complex.moduli();
        DoubleSummaryStatistics sizes =
                Arrays.stream(a.value()).map(Math::abs).filter(size -> size > 0).summaryStatistics();
        int bandwidth = 0;
        for (int row = 0; row < a.rows(); row++) {
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                bandwidth = Math.max(bandwidth, Math.abs(a.index()[k] - row));
            }
        }
        report.item("matrix", "matrix", name)
                .item("rows", "rows", a.rows())
                .item("columns", "columns", a.columns())
                .item("complex", "complex", complex != null)
                .item("nonzeros", "entries", a.nonzeros())
                .item("storedZeros", "stored zeros", a.nonzeros() - sizes.getCount())
                .item(
                        "longestRow",
                        "longest row",
                        IntStream.range(0, a.rows()).map(a::length).max().orElse(0))
                .item("bandwidth", "bandwidth", bandwidth)
                .item("smallestMagnitude", "smallest entry", sizes.getMin())
                .item("largestMagnitude", "largest entry", sizes.getMax());
        if (a.rows() == a.columns()) {
            try (Team team = new Team(threads())) {
                SystemMatrix system = complex == null
                        ? Normalisation.of(team, a)
                        : Normalisation.of(team, complex.realForm(team)).with(Description.NONE.ofParts(2));
                describeSquare(report, a, parts.real().csr(), system);
            }
        }
        return Main.DONE;
    }

    private static ComplexCsr entriesOf(ComplexMatrix a) {
        return new ComplexCsr(
                StoredMatrix.csrOf(a.real()), StoredMatrix.csrOf(a.imaginary()).value());
    }

    /** Of a complex matrix, {@code a} has the moduli. */
    private static void describeSquare(Report report, Csr a, Csr real, SystemMatrix system) {
        double[] diagonal = a.diagonal();
        ConstantNullSpace nullSpace = ConstantNullSpace.find(system);
        Grid grid = system.realGuide().structure().grid();
        long dominant = IntStream.range(0, a.rows())
                .filter(row -> (2 + 1e-12) * Math.abs(diagonal[row]) >= a.absoluteSum(row))
                .count();
        report.item("symmetric", "symmetric", system.isComplex() ? system.isComplexSymmetric() : system.isSymmetric());
        if (system.isComplex()) {
            report.item("hermitian", "Hermitian", system.isSymmetric());
        }
        report.item(
                        "zeroDiagonals",
                        "zero diagonals",
                        Arrays.stream(diagonal).filter(entry -> entry == 0).count())
                .item(
                        "negativeDiagonals",
                        "negative ones",
                        Arrays.stream(real.diagonal())
                                .filter(entry -> entry < 0)
                                .count())
                .item("dominantRows", "dominant rows", dominant)
                .item("floatingParts", "floating parts", nullSpace == null ? 0 : nullSpace.dimension() / system.parts())
                .put("grid", grid == null ? null : List.of(grid.nx(), grid.ny(), grid.nz()))
                .line("grid", grid == null ? "none" : grid)
                .item("layout", "layout", system.products().describe());
    }
}
