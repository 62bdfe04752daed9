package org.krylane.perf;

import java.io.IOException;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.krylane.DistributedMatrix;
import org.krylane.Solver;
import org.krylane.SparseMatrix;
import org.krylane.adapter.StoredMatrix;
import org.krylane.adapter.StoredRows;
import org.krylane.format.Reading;
import org.krylane.kernels.team.Team;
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

    public static Operand load(String name, Ranks ranks) throws IOException {
        return load(name, ranks, Archives.QUIET);
    }

    public static Operand load(String name, Ranks ranks, Reading reading) throws IOException {
        if (Matrices.isMeshModel(name)) {
            MeshModel.Built model = Matrices.model(name);
            Operand a = ranks.areSeveral() ? of(Matrices.shareOf(model.matrix(), ranks)) : of(model.matrix());
            return model.coordinates().length == 0 ? a : a.with(builder -> builder.coordinates(model.coordinates()));
        }
        if (!ranks.areSeveral()) {
            return of(Matrices.square(name, Matrices.load(name, reading)));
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

    public RowBlock rows() {
        return rows.get();
    }

    public Solver.Builder builder() {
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
        return Matrices.defaultRhs(rows());
    }

    @Override
    public String toString() {
        return matrix.toString();
    }
}
