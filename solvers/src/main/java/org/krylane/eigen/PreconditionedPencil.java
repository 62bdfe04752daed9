package org.krylane.eigen;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.krylane.catalog.Choices;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.kernels.simd.Tiered;
import org.krylane.kernels.vector.DenseKernels;
import org.krylane.krylov.ConjugateGradient;
import org.krylane.multigrid.amg.Amg;
import org.krylane.operator.DiagonalOperator;
import org.krylane.operator.Identity;
import org.krylane.operator.Nodes;
import org.krylane.operator.Normalisation;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.renumbering.Locality;
import org.krylane.renumbering.Permutation;
import org.krylane.series.LonePreconditioner;
import org.krylane.storage.HeapLimit;

/**
 * What {@link Lobpcg} works on: a pencil, in a numbering that suits the caches, and an approximate inverse of its K.
 */
final class PreconditionedPencil implements AutoCloseable {
    /**
     * K gets this share of a typical diagonal entry added. The preconditioner of a singular matrix ignores its null
     * vectors, and LOBPCG would then miss them. With a smaller share they would swamp all else in its results.
     */
    private static final double SHIFT = 0x1p-22;

    /** With more rows, the hundreds of products to come repay compiling the vector kernels at once. */
    private static final int MANY_ROWS = 20_000;

    private final Pencil working;
    private final @Nullable Permutation numbering;
    private final String name;
    private final Operator inverse;
    private final boolean factorisation;

    private PreconditionedPencil(
            Pencil working, @Nullable Permutation numbering, String name, Operator inverse, boolean factorisation) {
        this.working = working;
        this.numbering = numbering;
        this.name = name;
        this.inverse = inverse;
        this.factorisation = factorisation;
    }

    /** With the preconditioner of a recipe, which may vary from one call to the next. */
    static PreconditionedPencil of(Pencil pencil, Choices choices) {
        String name = choices.preconditioner().name();
        Choices flexible = choices.withMethod(ConjugateGradient.FCG);
        if (!(pencil.stiffness.system() instanceof SystemMatrix k)) {
            return new PreconditionedPencil(
                    pencil, null, name, flexible.setUpPreconditioner(pencil.stiffness.system()), false);
        }
        Permutation numbering = numberingFor(pencil, choices.describe(k), choices);
        Pencil working = numbering == null ? pencil : pencil.permuted(numbering.order());
        Csr shifted = shifted(working);
        LonePreconditioner lone = new LonePreconditioner(
                Normalisation.of(k.context(), shifted, Checks.largest(shifted.value()))
                        .assume(true),
                flexible);
        return new PreconditionedPencil(working, numbering, name, lone.operator(), lone.isFactorisation());
    }

    /** With what is left where no inverse of K helps: it only undoes the units of the unknowns, if those are known. */
    static PreconditionedPencil ofUnits(Pencil pencil) {
        if (pencil.scales == null) {
            return new PreconditionedPencil(pencil, null, "none", new Identity(pencil.space), false);
        }
        double[] squares = pencil.space.newVector();
        pencil.space.multiply(pencil.scales.units(), pencil.scales.units(), squares);
        return new PreconditionedPencil(pencil, null, "diagonal", new DiagonalOperator(pencil.space, squares), false);
    }

    /**
     * The numbering that multigrid would give a scalar equation by itself. The products then gain from it too. Unknowns
     * that share a node share their cache lines in any numbering.
     */
    private static @Nullable Permutation numberingFor(Pencil pencil, SystemMatrix k, Choices choices) {
        if (pencil.scales == null || !choices.preconditioner().equals(Amg.RECIPE)) {
            return null;
        }
        Nodes nodes = Amg.nodesOf(k);
        return nodes.areScalar() && Locality.of(k, nodes) instanceof Permutation permutation ? permutation : null;
    }

    private static Csr shifted(Pencil pencil) {
        Csr k = pencil.stiffness.csr();
        double[] shift;
        if (pencil.scales == null) {
            shift = k.diagonal();
            DenseKernels.scale(SHIFT, shift, 0, shift.length);
        } else {
            shift = pencil.scales.m().diagonal();
            DenseKernels.scale(SHIFT * pencil.scales.typical(), shift, 0, shift.length);
        }
        double[] values = k.value().clone();
        for (int row = 0; row < shift.length; row++) {
            int at = k.find(row, row);
            if (at < 0) {
                return CsrAlgebra.sum(pencil.team(), 1, k, 1, Csr.ofDiagonal(shift));
            }
            values[at] += shift[row];
        }
        return k.withValues(values);
    }

    String name() {
        return name;
    }

    /** Whether the preconditioner is a complete factorisation, so that counting the eigenvalues is affordable. */
    boolean isFactorisation() {
        return factorisation;
    }

    /** Runs LOBPCG for at most so many iterations, and has its pairs judged on the caller's pencil. */
    List<Eigenpair> solve(Wanted wanted, int budget, PairJudge judge, Supervisor supervisor) {
        double bytes = 5.0 * Double.BYTES * working.size() * Lobpcg.width(wanted.count());
        HeapLimit.require("lobpcg", bytes, bytes);
        if (working.size() > MANY_ROWS) {
            Tiered.promoteAll();
        }
        Permutation order = numbering;
        double[] given = order == null ? new double[0] : working.space.newVector();
        List<Eigenpair> pairs = new Lobpcg(working, judge, inverse, wanted, x -> {
                    if (order == null) {
                        return x;
                    }
                    order.scatter(x, given);
                    return given;
                })
                .solve(budget, supervisor);
        for (int j = 0; order != null && j < pairs.size(); j++) {
            order.scatter(pairs.get(j).vector(), given);
            working.space.copy(given, pairs.get(j).vector());
        }
        return pairs;
    }

    @Override
    public void close() {
        inverse.close();
    }
}
