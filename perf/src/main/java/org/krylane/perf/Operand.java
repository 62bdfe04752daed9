package org.krylane.perf;

import java.io.IOException;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.krylane.ComplexMatrix;
import org.krylane.DistributedMatrix;
import org.krylane.Solver;
import org.krylane.SparseMatrix;
import org.krylane.adapter.ComplexContent;
import org.krylane.adapter.StoredMatrix;
import org.krylane.adapter.StoredRows;
import org.krylane.format.Parts;
import org.krylane.format.Reading;
import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.kernels.team.Team;
import org.krylane.mesh.MeshModel;
import org.krylane.operator.Context;
import org.krylane.operator.Description;
import org.krylane.operator.Lazy;
import org.krylane.operator.Normalisation;
import org.krylane.operator.SystemMatrix;
import org.krylane.ranks.Ranks;
import org.krylane.ranks.RowBlock;
import org.krylane.storage.CheckedRows;

/** A square matrix as a command has loaded it: whole, or this rank's rows. */
public final class Operand {
    private final Object matrix;
    private final Supplier<RowBlock> rows;
    private final UnaryOperator<Solver.Builder> hints;

    private Operand(Object matrix, Supplier<RowBlock> rows, UnaryOperator<Solver.Builder> hints) {
        this.matrix = matrix;
        this.hints = hints;
        this.rows = Lazy.of(rows);
    }

    public static Operand of(SparseMatrix a) {
        return new Operand(a, () -> RowBlock.alone(StoredMatrix.csrOf(a)), UnaryOperator.identity());
    }

    private static Operand of(ComplexMatrix a) {
        return new Operand(a, () -> RowBlock.alone(StoredMatrix.csrOf(a.real())), UnaryOperator.identity());
    }

    public static Operand load(String name, Ranks ranks) throws IOException {
        return load(name, ranks, Archives.QUIET);
    }

    /** The matrix is complex if the file is, and the reading takes that. */
    public static Operand load(String name, Ranks ranks, Reading reading) throws IOException {
        if (Matrices.isMeshModel(name)) {
            MeshModel.Built model = Matrices.model(name);
            Operand a = ranks.areSeveral() ? of(Matrices.shareOf(model.matrix(), ranks)) : of(model.matrix());
            return model.coordinates().length == 0 ? a : a.with(builder -> builder.coordinates(model.coordinates()));
        }
        if (!ranks.areSeveral()) {
            Parts<CheckedMatrix> parts = Matrices.loadParts(name, reading);
            Operand real = of(Matrices.square(name, new StoredMatrix(parts.real())));
            return parts.imaginary() == null ? real : of(ComplexContent.matrix(parts));
        }
        return of(Matrices.load(name, ranks, reading));
    }

    private static Operand of(CheckedRows rows) {
        StoredRows share = new StoredRows(rows);
        return new Operand(share, share::block, UnaryOperator.identity());
    }

    /** The same matrix, of which every solver of ours is told something more. */
    public Operand with(UnaryOperator<Solver.Builder> hint) {
        return new Operand(matrix, rows, builder -> hint.apply(hints.apply(builder)));
    }

    public boolean isComplex() {
        return matrix instanceof ComplexMatrix;
    }

    /** The same matrix, for complex vectors. */
    public Operand asComplex() {
        if (matrix instanceof DistributedMatrix) {
            throw new IllegalArgumentException(Matrices.ONE_PROCESS);
        }
        return matrix instanceof SparseMatrix real ? new Operand(ComplexMatrix.of(real), rows, hints) : this;
    }

    /** The rows, or their real parts. */
    public RowBlock rows() {
        return rows.get();
    }

    public Solver.Builder builder() {
        if (matrix instanceof ComplexMatrix complex) {
            return hints.apply(Solver.builder(complex));
        }
        return hints.apply(
                matrix instanceof SparseMatrix whole
                        ? Solver.builder(whole)
                        : Solver.builder((DistributedMatrix) matrix));
    }

    /** The matrix as our own set-up sees it, so that no peer suffers from its scale or its sign. */
    public SystemMatrix problem() {
        Context context = Context.of(Team.SERIAL, note -> {});
        return (matrix instanceof StoredRows share
                        ? Normalisation.of(context, share.block(), share.largest())
                        : Normalisation.of(context, rows().own(), StoredMatrix.largestOf((SparseMatrix) matrix)))
                .with(Description.splitAt(0));
    }

    /** This rank's share of b = A x*, for a fixed pseudo-random x* with entries from -1 to 1. */
    public double[] defaultRhs() {
        return matrix instanceof ComplexMatrix complex ? Matrices.defaultRhs(complex) : Matrices.defaultRhs(rows());
    }

    @Override
    public String toString() {
        return matrix.toString();
    }
}
