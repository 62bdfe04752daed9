package org.krylane;

import java.util.Arrays;
import java.util.Objects;
import org.krylane.catalog.CallersPreconditioner;
import org.krylane.catalog.Catalog;
import org.krylane.catalog.Compounds;
import org.krylane.catalog.Inner;
import org.krylane.direct.DirectSolvers;
import org.krylane.multigrid.amg.Amg;
import org.krylane.precond.IncompleteFactorisation;
import org.krylane.precond.Jacobi;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.precond.Spai;
import org.krylane.precond.SplitFactorisation;
import org.krylane.precond.ThresholdIlu;
import org.krylane.recipe.Recipe;
import org.krylane.schwarz.Schwarz;

/**
 * A preconditioner with its parameters. It is an immutable recipe that any number of solvers can share. Every
 * parameter can be set by name through {@link #with}.
 */
public sealed class Preconditioner {
    final Recipe<PreconditionerFactory> recipe;

    private Preconditioner(Recipe<PreconditionerFactory> recipe) {
        this.recipe = recipe;
    }

    /** Returns the preconditioner that has this name on the command line, such as {@code ilu0}. */
    public static Preconditioner named(String name) {
        return new Preconditioner(Catalog.preconditioner(name));
    }

    /** Leaves the choice to the solver, which goes by estimated cost and moves on if progress stalls. */
    public static Preconditioner auto() {
        return new Preconditioner(Catalog.AUTO_PRECONDITIONER);
    }

    /** No preconditioner. */
    public static Preconditioner none() {
        return new Preconditioner(Jacobi.NONE);
    }

    /** Division by the diagonal. */
    public static Preconditioner jacobi() {
        return new Preconditioner(Jacobi.RECIPE);
    }

    /** Symmetric successive over-relaxation with a factor between 0 and 2, where 1 is symmetric Gauss-Seidel. */
    public static Preconditioner ssor(double omega) {
        return new Preconditioner(SplitFactorisation.SSOR).with(SplitFactorisation.OMEGA.name(), omega);
    }

    /** Incomplete LU on the matrix's own pattern. */
    public static Preconditioner ilu0() {
        return new Preconditioner(IncompleteFactorisation.ILU0);
    }

    /** Incomplete Cholesky on a symmetric matrix's own pattern. A shift that it needs is noted in the result. */
    public static Preconditioner ic0() {
        return new Preconditioner(IncompleteFactorisation.IC0);
    }

    /** Incomplete factorisation that moves the share theta, from 0 to 1, of the dropped fill to the diagonal. */
    public static Preconditioner cif(double theta) {
        return new Preconditioner(SplitFactorisation.CIF).with(SplitFactorisation.THETA.name(), theta);
    }

    /** A sparse approximate inverse on the matrix's own pattern. Applying it is one product. */
    public static Preconditioner spai() {
        return new Preconditioner(Spai.RECIPE);
    }

    /** Incomplete LU with pivoting for hard matrices, which drops scaled entries below the given size. */
    public static Preconditioner ilut(double drop) {
        return new Preconditioner(ThresholdIlu.RECIPE).with(ThresholdIlu.DROP.name(), drop);
    }

    /**
     * The complete factorisation that suits the matrix: {@link #ldlt} if it is symmetric, and else {@link #lu}. Set-up
     * refuses a matrix whose factors would not fit the heap. {@link Factorisation} gives the factors by themselves.
     */
    public static Preconditioner direct() {
        return new Preconditioner(DirectSolvers.DIRECT);
    }

    /**
     * Complete Cholesky. Set-up refuses a matrix that is not symmetric and definite, or whose factors would not fit.
     */
    public static Preconditioner cholesky() {
        return new Preconditioner(DirectSolvers.CHOLESKY);
    }

    /** Complete L D L' with pivoting. Set-up refuses a matrix that is not symmetric, or whose factors would not fit. */
    public static Preconditioner ldlt() {
        return new Preconditioner(DirectSolvers.LDLT);
    }

    /** Complete sparse LU. Set-up refuses a matrix whose factors would not fit the heap. */
    public static Preconditioner lu() {
        return new Preconditioner(DirectSolvers.LU);
    }

    /** Multigrid from the matrix alone, for elliptic problems. It finds a grid by itself, if there is one. */
    public static Multigrid amg() {
        return new Multigrid(Amg.RECIPE);
    }

    /** Two-level additive Schwarz, with the given preconditioner on each subdomain and so many layers of overlap. */
    public static Preconditioner schwarz(Preconditioner local, int overlap) {
        return new Preconditioner(Compounds.SCHWARZ)
                .with(Compounds.LOCAL.name(), local)
                .with(Schwarz.OVERLAP.name(), overlap);
    }

    /**
     * The block triangular preconditioner of a saddle-point system. The other block forms are {@link #named}, and take
     * their inner solvers through {@link #with} as {@code velocity} and {@code schur}.
     *
     * @param velocity for the block A
     * @param schur for the sparse matrix that stands in for the Schur complement
     */
    public static Preconditioner blockTriangular(Preconditioner velocity, Preconditioner schur) {
        return new Preconditioner(Compounds.BLOCK_TRIANGULAR)
                .with(Compounds.VELOCITY.name(), velocity)
                .with(Compounds.SCHUR.name(), schur);
    }

    /** The caller's own approximation to the inverse of the matrix, which may be another {@link Solver}. Set-up applies
     * it a few times, to see whether it is linear and symmetric. The solver does not close it.
     */
    public static Preconditioner of(LinearOperator inverse) {
        Objects.requireNonNull(inverse, "inverse");
        return new Preconditioner(CallersPreconditioner.of("custom", inverse::apply));
    }

    /**
     * Sets this up for a matrix, with a thread for each processor. {@link Solver.Builder#buildPreconditioner} takes
     * more choices.
     *
     * @throws IllegalArgumentException if it cannot be set up for this matrix
     */
    public final PreparedPreconditioner setUp(SparseMatrix a) {
        return Solver.builder(a).preconditioner(this).buildPreconditioner();
    }

    /** Returns the name that the command line uses. */
    public final String name() {
        return recipe.name();
    }

    /**
     * Returns this preconditioner with one parameter changed.
     * @param value a number, boolean or word, as {@code --set} takes it, or a {@link Preconditioner} for an inner
     *     solver
     * @throws IllegalArgumentException if the name or the value is not valid; the message lists the valid ones
     */
    public final Preconditioner with(String parameter, Object value) {
        return new Preconditioner(set(recipe, parameter, value));
    }

    static <F> Recipe<F> set(Recipe<F> recipe, String parameter, Object value) {
        return value instanceof Preconditioner inner
                ? Inner.set(recipe, parameter, inner.recipe)
                : recipe.with(parameter, value.toString());
    }

    @Override
    public final String toString() {
        return recipe.toString();
    }

    /** Algebraic multigrid. A block size or near-null vectors select smoothed aggregation. */
    public static final class Multigrid extends Preconditioner {
        private Multigrid(Recipe<PreconditionerFactory> recipe) {
            super(recipe);
        }

        /**
         * Sets the threshold, between 0 and 1, from which a coupling counts as strong. A grid then loses its fast path.
         */
        public Multigrid strength(double threshold) {
            return new Multigrid(with(Amg.STRENGTH.name(), threshold).recipe);
        }

        /** Sets the most unknowns of the last level, which is factored as a dense matrix. */
        public Multigrid coarsestSize(int unknowns) {
            return new Multigrid(with(Amg.COARSEST.name(), unknowns).recipe);
        }

        /** Says that each node has this many consecutive unknowns, such as 3 displacements. */
        public Multigrid blockSize(int unknowns) {
            return new Multigrid(with(Amg.BLOCK_SIZE.name(), unknowns).recipe);
        }

        /** Gives vectors that the matrix nearly annihilates, such as the rigid-body modes. They are copied. */
        public Multigrid nearNullVectors(double[]... vectors) {
            return new Multigrid(recipe.with(
                    Amg.NEAR_NULL, Arrays.stream(vectors).map(double[]::clone).toArray(double[][]::new)));
        }
    }
}
