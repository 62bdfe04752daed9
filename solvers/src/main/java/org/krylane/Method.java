package org.krylane;

import java.util.Arrays;
import org.krylane.catalog.Catalog;
import org.krylane.catalog.Compounds;
import org.krylane.krylov.BiCgStab;
import org.krylane.krylov.Chebyshev;
import org.krylane.krylov.ConjugateGradient;
import org.krylane.krylov.ConjugateResidual;
import org.krylane.krylov.DeflatedCg;
import org.krylane.krylov.Gmres;
import org.krylane.krylov.MethodFactory;
import org.krylane.krylov.Minres;
import org.krylane.krylov.MultigridIteration;
import org.krylane.krylov.Richardson;
import org.krylane.recipe.Recipe;

/**
 * An iterative method with its parameters. It is an immutable recipe that any number of solvers can share. Every
 * parameter can be set by name through {@link #with}, and the common ones by a method of their own.
 */
public sealed class Method {
    final Recipe<MethodFactory> recipe;

    private Method(Recipe<MethodFactory> recipe) {
        this.recipe = recipe;
    }

    /** Returns the method that has this name on the command line, such as {@code fgmres}. */
    public static Method named(String name) {
        return new Method(Catalog.method(name));
    }

    /** Leaves the choice to the solver, which makes it from the matrix and the preconditioner. */
    public static Method auto() {
        return new Method(Catalog.AUTO_METHOD);
    }

    /** Conjugate gradients, for a symmetric definite matrix and preconditioner. */
    public static Method cg() {
        return new Method(ConjugateGradient.CG);
    }

    /** Flexible conjugate gradients, for a symmetric definite matrix and a preconditioner that may vary. */
    public static Method fcg() {
        return new Method(ConjugateGradient.FCG);
    }

    /**
     * Conjugate gradients with the given vectors deflated: slow eigenvectors, or null vectors, which are kept out of
     * the correction. They are copied. With none, the constant vector is taken.
     */
    public static Method deflatedCg(double[]... vectors) {
        return new Method(DeflatedCg.RECIPE.with(
                DeflatedCg.VECTORS, Arrays.stream(vectors).map(double[]::clone).toArray(double[][]::new)));
    }

    /** Iteration on a saddle-point system's exact Schur complement, whose every product is an inner solve with A. */
    public static Method schur() {
        return new Method(Compounds.SCHUR_REDUCTION);
    }

    /** The same with A + theta B' B in A's place and no preconditioners: the regularised Uzawa method. */
    public static Method regularisedUzawa(double theta) {
        return new Method(Compounds.REGULARISED_UZAWA).with("theta", theta);
    }

    /** Conjugate residuals, for a symmetric matrix and a definite preconditioner. */
    public static Method cr() {
        return new Method(ConjugateResidual.RECIPE);
    }

    /** MINRES, for a symmetric indefinite matrix and a positive definite preconditioner. */
    public static Method minres() {
        return new Method(Minres.RECIPE);
    }

    /** BiCGStab, for any matrix, in little memory. */
    public static Method bicgstab() {
        return new Method(BiCgStab.RECIPE);
    }

    /** Restarted GMRES, for any matrix. */
    public static Restarted gmres() {
        return new Restarted(Gmres.GMRES);
    }

    /** Flexible GMRES, for any matrix and a preconditioner that may vary. */
    public static Restarted fgmres() {
        return new Restarted(Gmres.FGMRES);
    }

    /** Chebyshev iteration with estimated bounds, for a preconditioned matrix with real positive eigenvalues. */
    public static Method chebyshev() {
        return new Method(Chebyshev.RECIPE);
    }

    /** Chebyshev iteration for a preconditioned matrix whose eigenvalues lie between the given bounds. */
    public static Method chebyshev(double lower, double upper) {
        return chebyshev().with(Chebyshev.LOWER.name(), lower).with(Chebyshev.UPPER.name(), upper);
    }

    /** The stationary iteration x += omega M^-1 (b - A x). */
    public static Method richardson() {
        return new Method(Richardson.RECIPE);
    }

    /** Multigrid's cycles on a grid by themselves, in floats. Flexible CG or FGMRES takes over if they are slow. */
    public static Method cycles() {
        return new Method(MultigridIteration.RECIPE);
    }

    /** Returns the name that the command line uses. */
    public final String name() {
        return recipe.name();
    }

    /**
     * Returns this method with one parameter changed.
     * @param value a number, boolean or word, as {@code --set} takes it, or a {@link Preconditioner} for an inner
     *     solver
     * @throws IllegalArgumentException if the name or the value is not valid; the message lists the valid ones
     */
    public final Method with(String parameter, Object value) {
        return new Method(Preconditioner.set(recipe, parameter, value));
    }

    @Override
    public final String toString() {
        return recipe.toString();
    }

    /** GMRES or flexible GMRES. */
    public static final class Restarted extends Method {
        private Restarted(Recipe<MethodFactory> recipe) {
            super(recipe);
        }

        /** Sets the iterations between restarts, 30 by default. Each needs one vector, or two when flexible. */
        public Restarted restart(int iterations) {
            return new Restarted(with(Gmres.RESTART.name(), iterations).recipe);
        }
    }
}
