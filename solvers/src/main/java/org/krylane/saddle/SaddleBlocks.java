package org.krylane.saddle;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.Space;
import org.krylane.operator.ConstantNullSpace;
import org.krylane.operator.Description;
import org.krylane.operator.Lattice;
import org.krylane.operator.Partition;
import org.krylane.operator.Selection;
import org.krylane.operator.SystemMatrix;
import org.krylane.precond.Jacobi;
import org.krylane.ranks.DistributedAlgebra;
import org.krylane.ranks.DistributedCsr;
import org.krylane.ranks.Ranks;
import org.krylane.recipe.UnsuitableMatrixException;

/**
 * A matrix as velocity and pressure blocks. They need not be symmetric, and the second block row may have either sign:
 * the Schur complement A22 - A21 A11^-1 A12 is always used times {@link #sign()}, which makes it positive. Across
 * ranks, each keeps its own velocities and pressures.
 */
public final class SaddleBlocks {
    private static final int SAMPLES = 2000;

    private final SystemMatrix problem;
    private final Partition partition;
    private final SystemMatrix velocity;
    private final Space pressure;
    private final double[] inverseDiagonal;
    private final double[] schurDiagonal;
    private final double sign;

    /** Splits as the caller said, or else takes the rows with no positive diagonal entry as the pressure. */
    public SaddleBlocks(SystemMatrix problem, String user) {
        this.problem = problem;
        Ranks ranks = problem.ranks();
        partition = Partition.of(problem, isVelocity(problem));
        if (ranks.all(partition.first().size() == 0)
                || ranks.all(partition.second().size() == 0)) {
            throw new UnsuitableMatrixException(
                    user + " needs a saddle-point system, and the diagonal shows no two blocks: give"
                            + " the size of the first as split");
        }
        velocity = block(partition.a11(), partition.first());
        pressure = new Space(problem.team(), partition.second().size(), ranks);
        inverseDiagonal = Jacobi.invert(velocity.diagonal());
        schurDiagonal = partition.a22().local().diagonal();
        Csr lower = partition.a21().local();
        Csr upper = partition
                .a12()
                .scaledRows(inverseDiagonal)
                .withGhostRows(partition.a21().halo())
                .local();
        for (int row = 0; row < lower.rows(); row++) {
            for (int k = lower.start()[row]; k < lower.start()[row + 1]; k++) {
                schurDiagonal[row] -= lower.value()[k] * upper.get(lower.index()[k], row);
            }
        }
        sign = ranks.sum(Arrays.stream(schurDiagonal).map(Math::signum).sum()) > 0 ? 1 : -1;
        Arrays.setAll(schurDiagonal, row -> Math.abs(schurDiagonal[row]));
    }

    /** A square matrix on some of the unknowns. */
    private SystemMatrix block(DistributedCsr entries, Selection unknowns) {
        Lattice lattice = problem.description().lattice();
        return problem.similar(entries.square())
                .with(Description.on(lattice == null ? null : lattice.select(unknowns.indices())));
    }

    private static IntPredicate isVelocity(SystemMatrix problem) {
        double[] diagonal = problem.diagonal();
        long first = problem.rows().span().first();
        return row -> problem.description().split() > 0
                ? first + row < problem.description().split()
                : diagonal[row] > 0;
    }

    /**
     * Whether the caller gave a split, or a sample of the rows shows a zero diagonal block beside a positive one. All
     * ranks ask together.
     */
    public static boolean areEvident(SystemMatrix problem) {
        if (problem.description().split() > 0) {
            return true;
        }
        Csr a = problem.csr();
        int samples = Math.min(SAMPLES, a.rows());
        double constraints = 0;
        boolean contradicted = false;
        for (int s = 0; s < samples && !contradicted; s++) {
            int row = a.sampleRow(s, samples);
            double diagonal = a.get(row, row);
            contradicted = diagonal < 0 || (diagonal == 0 && reachesZeroDiagonal(a, row));
            constraints += diagonal == 0
                            && a.absoluteSum(row) + problem.rows().remote().absoluteSum(row) > 0
                    ? 1
                    : 0;
        }
        Ranks ranks = problem.ranks();
        double all = ranks.sum(constraints * a.rows() / Math.max(1, samples));
        return !ranks.any(contradicted) && all > 0 && 2 * all <= problem.globalSize();
    }

    private static boolean reachesZeroDiagonal(Csr a, int row) {
        return IntStream.range(a.start()[row], a.start()[row + 1])
                .anyMatch(k -> a.value()[k] != 0 && a.get(a.index()[k], a.index()[k]) == 0);
    }

    /** The regions whose pressure is free by a constant, as parts of the whole vector, or null. */
    public static @Nullable ConstantNullSpace closedRegions(SystemMatrix problem) {
        int[] rows = IntStream.range(0, problem.size())
                .filter(isVelocity(problem).negate())
                .toArray();
        return closedRegions(problem, rows, problem.size());
    }

    private static @Nullable ConstantNullSpace closedRegions(SystemMatrix problem, int[] positions, int size) {
        int[] all = IntStream.range(0, problem.size()).toArray();
        int[] rows = Arrays.stream(all).filter(isVelocity(problem).negate()).toArray();
        if (problem.ranks().areSeveral()) {
            return ConstantNullSpace.ofAllRows(problem, rows, positions, size);
        }
        return ConstantNullSpace.ofRows(CsrAlgebra.select(problem.team(), problem.csr(), rows, all), positions, size);
    }

    /** The same regions as parts of the pressure vector. */
    @Nullable
    ConstantNullSpace closedPressures() {
        return closedRegions(problem, IntStream.range(0, pressure.size()).toArray(), pressure.size());
    }

    SystemMatrix problem() {
        return problem;
    }

    Partition partition() {
        return partition;
    }

    public SystemMatrix velocity() {
        return velocity;
    }

    Space pressure() {
        return pressure;
    }

    double sign() {
        return sign;
    }

    /** The reciprocals of A's diagonal. */
    double[] inverseDiagonal() {
        return inverseDiagonal;
    }

    /** The diagonal of the Schur complement with A taken as its diagonal. */
    double[] schurDiagonal() {
        return schurDiagonal;
    }

    /** The pressure parts of the caller's near-null vectors, as copies. */
    public double[][] givenPressures() {
        double[][] given =
                problem.description().nodes() != null ? problem.nodes().nearNull() : new double[0][];
        double[][] parts = new double[given.length][pressure.size()];
        for (int k = 0; k < given.length; k++) {
            partition.second().gather(given[k], parts[k]);
        }
        return parts;
    }

    /** The positive Schur complement for a sparse approximate inverse of A, plus a multiple of the identity. */
    SystemMatrix schur(DistributedCsr inverse, double shift) {
        return positive(partition.schur(inverse), shift);
    }

    /** The same for a diagonal one. */
    SystemMatrix schur(double[] inverse, double shift) {
        return positive(partition.schur(inverse), shift);
    }

    private SystemMatrix positive(DistributedCsr schur, double shift) {
        if (shift == 0) {
            return block(schur.with(schur.local().scaled(sign)), partition.second());
        }
        double[] shifts = pressure.newVector();
        Arrays.fill(shifts, shift);
        DistributedCsr diagonal = DistributedCsr.of(problem.ranks(), Csr.ofDiagonal(shifts));
        return block(DistributedAlgebra.sum(problem.team(), sign, schur, 1, diagonal), partition.second());
    }

    /** A + B' diag(weights) B, of (13) and (14). */
    SystemMatrix augmented(double[] weights) {
        Team team = problem.team();
        DistributedCsr product = DistributedAlgebra.product(
                team, partition.a12(), partition.a21().scaledRows(weights));
        return block(DistributedAlgebra.sum(team, 1, partition.a11(), -sign, product), partition.first());
    }

    /** The weight theta as the caller's scale means it. */
    double weight(double theta) {
        return theta / Math.abs(problem.context().unit());
    }

    /** The same for each pressure. */
    double[] weights(double theta) {
        double[] weights = pressure.newVector();
        Arrays.fill(weights, weight(theta));
        return weights;
    }

    /** Refuses a pressure block that is not zero, with which adding B' times the constraints changes the answer. */
    void requireZeroBlock(String user) {
        if (problem.ranks().any(Arrays.stream(partition.a22().local().value()).anyMatch(value -> value != 0))) {
            throw new UnsuitableMatrixException(user + " needs a zero pressure block");
        }
    }
}
