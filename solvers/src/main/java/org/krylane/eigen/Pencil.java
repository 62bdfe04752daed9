package org.krylane.eigen;

import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.dense.BlockGramSchmidt;
import org.krylane.kernels.dense.ColumnAlgebra;
import org.krylane.kernels.team.Blocks;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.Space;

/** The matrices K and M of an eigenproblem, with the block operations that every method is written in. */
public final class Pencil {
    final Space space;
    final PencilMatrix stiffness;
    final Mass mass;
    final ColumnAlgebra algebra;
    final BlockGramSchmidt gramSchmidt;

    /** What the entries tell of the units, unless an operator is matrix-free. */
    final @Nullable Scales scales;

    /**
     * Without a mass, M is the identity.
     *
     * @throws IllegalArgumentException if the entries show at a glance that M is not positive semidefinite
     */
    public Pencil(PencilMatrix k, @Nullable PencilMatrix m) {
        space = k.system().space();
        stiffness = k;
        if (m != null) {
            m.borrowWorkspace(k);
        }
        mass = new Mass(space, m);
        algebra = new ColumnAlgebra(space.team());
        gramSchmidt = new BlockGramSchmidt(algebra, mass);
        scales = k.hasEntries() && mass.hasEntries() ? new Scales(k.csr(), mass.csr()) : null;
        if (scales != null) {
            mass.checkEntries(scales);
        }
    }

    /** The same pencil with unknown {@code order[i]} in place i. */
    Pencil permuted(int[] order) {
        PencilMatrix m = mass.matrix();
        return new Pencil(stiffness.permuted(order), m == null ? null : m.permuted(order));
    }

    int size() {
        return space.size();
    }

    Team team() {
        return space.team();
    }

    /** The scales, for a method that reads the entries. */
    Scales scales() {
        return Objects.requireNonNull(scales);
    }

    /** An eigenvalue in our units, from the caller's. */
    double toOwn(double value) {
        return Math.scalb(value, stiffness.exponent() - mass.exponent());
    }

    double toCallers(double value) {
        return Math.scalb(value, mass.exponent() - stiffness.exponent());
    }

    /** Overwrites vectors with ones that are random in the units of their unknowns. */
    void randomise(List<double[]> vectors, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        for (double[] vector : vectors) {
            for (int from = 0; from < vector.length; from += Blocks.SIZE) {
                randomise(vector, from, Blocks.end(from, vector.length), random);
            }
        }
    }

    private void randomise(double[] vector, int from, int to, SplittableRandom random) {
        for (int row = from; row < to; row++) {
            vector[row] = (2 * random.nextDouble() - 1) * (scales == null ? 1 : scales.units()[row]);
        }
    }
}
