package org.krylane.direct;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.krylane.kernels.dense.Pivoting;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.recipe.Declaration;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.Property;
import org.krylane.recipe.Recipe;
import org.krylane.recipe.SetUpCost;
import org.krylane.recipe.Settings;
import org.krylane.recipe.UnsuitableMatrixException;
import org.krylane.storage.HeapLimit;

/**
 * The complete factorisations by name. Each is a preconditioner like any other, so the method around it refines and
 * confirms the answer, and it can be the inner solver of any compound.
 */
public final class DirectSolvers {
    public static final Parameter<String> ORDERING = Parameter.choice(
            "ordering",
            List.of("auto", "nd", "amd", "natural"),
            "nested dissection, minimum degree or none; auto goes by counted cost");
    public static final Parameter<String> PRECISION = Parameter.choice(
            "precision",
            List.of("auto", "double", "float"),
            "of the factors; floats give way to doubles where they are too coarse");
    public static final Parameter<Double> MAX_WORK =
            Parameter.positive("max-work", Double.NaN, "refuse a factorisation of more multiply-adds than this");
    public static final Parameter<Boolean> MATCHING = Parameter.flag(
            "matching", true, "permute large entries to the diagonal if it is weak and the pattern is not symmetric");

    public static final Recipe<PreconditionerFactory> CHOLESKY = recipe(
            "cholesky",
            "complete Cholesky factorisation, for symmetric positive definite matrices",
            a -> Pivoting.NONE);
    public static final Recipe<PreconditionerFactory> LDLT = recipe(
            "ldlt", "complete LDL' with pivots of one and two rows, for any symmetric matrix", a -> Pivoting.SYMMETRIC);
    public static final Recipe<PreconditionerFactory> LU = recipe(
            "lu", "complete LU with pivoting, for any matrix", a -> Pivoting.ROWS, MATCHING, Property.TAKES_ANY_MATRIX);

    /** On a definite matrix LDL' never interchanges rows, and so is Cholesky's factorisation at no extra cost. */
    public static final Recipe<PreconditionerFactory> DIRECT = recipe(
            "direct",
            "cholesky, ldlt or lu, whichever suits the matrix",
            a -> a.isSymmetric() || a.isComplexSymmetric() ? Pivoting.SYMMETRIC : Pivoting.ROWS,
            MATCHING,
            Property.TAKES_ANY_MATRIX);

    /**
     * What factors in doubles take at most, with their stored zeros, their workspace and the objects of small fronts.
     */
    private static final double MOST_BYTES_PER_ENTRY = 24;

    private static final double MOST_BYTES_PER_ROW = 800;

    private DirectSolvers() {}

    private static Recipe<PreconditionerFactory> recipe(
            String name, String help, Function<SystemMatrix, Pivoting> pivoting, Declaration... more) {
        Declaration[] all = Stream.concat(
                        Stream.of(ORDERING, PRECISION, MAX_WORK, Property.COMPLETE_FACTORISATION, new SetUpCost(30)),
                        Arrays.stream(more))
                .toArray(Declaration[]::new);
        return PreconditionerFactory.recipe(
                name, help, (a, settings) -> setUp(name, a, pivoting.apply(a), settings), all);
    }

    private static Operator setUp(String name, SystemMatrix a, Pivoting pivoting, Settings settings) {
        boolean symmetric = pivoting != Pivoting.ROWS;
        if (!symmetric && !settings.isSet(ORDERING) && !a.isSymmetric() && Substitution.solves(a)) {
            return new Substitution(a);
        }
        if (symmetric && !a.isSymmetric() && (pivoting == Pivoting.NONE || !a.isComplexSymmetric())) {
            String needed = pivoting == Pivoting.SYMMETRIC && a.isComplex() ? "symmetric or Hermitian" : a.symmetry();
            throw new UnsuitableMatrixException(name + " needs a " + needed + " matrix; lu takes any");
        }
        Precision precision = Precision.valueOf(settings.get(PRECISION).toUpperCase(Locale.ROOT));
        SparseFactors.Request request = new SparseFactors.Request(
                settings.get(ORDERING), settings.get(MATCHING), precision, false, (entries, work) -> {
                    if (work > settings.get(MAX_WORK)) {
                        throw new UnsuitableMatrixException(String.format(
                                Locale.ROOT,
                                "%s needs %.1e multiply-adds, and max-work is %.1e",
                                name,
                                work,
                                settings.get(MAX_WORK)));
                    }
                    HeapLimit.require(
                            name,
                            a.parts() * entries * (precision == Precision.DOUBLE ? Double.BYTES : Float.BYTES),
                            MOST_BYTES_PER_ENTRY * a.parts() * entries + MOST_BYTES_PER_ROW * a.size());
                });
        SparseFactors factors = new SparseFactors(name, a.team(), a.csr(), a.isComplex(), pivoting, request);
        factors.renew(a);
        int missing = factors.nullPivots();
        if (missing > 0) {
            a.context().note(name + " found no pivot for " + missing + " unknowns, and leaves them at zero");
        }
        return factors;
    }
}
