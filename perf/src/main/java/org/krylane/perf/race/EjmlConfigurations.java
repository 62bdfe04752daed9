package org.krylane.perf.race;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;
import org.krylane.direct.SymbolicFactorisation;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;
import org.krylane.operator.SystemMatrix;
import org.krylane.perf.Stopwatch;
import org.krylane.storage.HeapLimit;

/**
 * The sparse Cholesky and LU of the Efficient Java Matrix Library, the established direct solvers on the JVM. It has no
 * fill-reducing ordering: beside NONE there are only IDENTITY and RANDOM, which are meant for its tests.
 */
final class EjmlConfigurations {
    /** A factorisation cannot be interrupted, so it is limited beforehand, to some ten seconds of multiply-adds. */
    private static final double MOST_WORK = 1e10;

    /** A value and an index. */
    private static final int ENTRY_BYTES = 12;

    /** LU doubles its arrays as it goes, and holds the old ones while it copies. */
    private static final int LU_GROWTH = 3;

    private EjmlConfigurations() {}

    static List<Configuration> all(TestCase testCase) {
        SystemMatrix problem = testCase.problem();
        Configuration lu = configuration(testCase, problem, false, LinearSolverFactory_DSCC::lu);
        return problem.isSymmetric() && Arrays.stream(problem.diagonal()).allMatch(entry -> entry > 0)
                ? List.of(lu, configuration(testCase, problem, true, LinearSolverFactory_DSCC::cholesky))
                : List.of(lu);
    }

    private static Configuration configuration(
            TestCase testCase,
            SystemMatrix problem,
            boolean cholesky,
            Function<FillReducing, LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj>> factory) {
        String name = cholesky ? "Cholesky" : "LU";
        return new Configuration(name + ", natural order", () -> {
            requireAffordable(name, problem.csr(), cholesky);
            DMatrixSparseCSC a = byColumns(problem.csr());
            DMatrixRMaj b = DMatrixRMaj.wrap(a.numRows, 1, testCase.rhsFor(problem));
            DMatrixRMaj x = new DMatrixRMaj(a.numRows, 1);
            Stopwatch clock = new Stopwatch();
            LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> solver = factory.apply(FillReducing.NONE);
            if (!solver.setA(a)) {
                throw new IllegalArgumentException(
                        name + " found the matrix " + (cholesky ? "not positive definite" : "singular"));
            }
            double setup = clock.lap();
            solver.solve(b, x);
            return new TimedRun(x.getData(), 1, setup, clock.lap());
        });
    }

    /** The counts are exact for Cholesky. For LU they are those of the pattern of A + A' with no interchanges. */
    private static void requireAffordable(String name, Csr a, boolean cholesky) {
        SymbolicFactorisation natural = new SymbolicFactorisation(
                Team.SERIAL, a, new SymbolicFactorisation.Options(cholesky, "natural", false), (entries, work) -> {
                    if (work > MOST_WORK) {
                        throw new TooLongException(String.format(
                                Locale.ROOT,
                                "%s in the natural order needs %.1e multiply-adds, and the limit is %.0e",
                                name,
                                work,
                                MOST_WORK));
                    }
                });
        double bytes = natural.entries() * ENTRY_BYTES * (cholesky ? 1 : LU_GROWTH);
        HeapLimit.require(name, bytes, bytes);
    }

    private static DMatrixSparseCSC byColumns(Csr a) {
        Csr columns = a.transpose();
        DMatrixSparseCSC copy = new DMatrixSparseCSC(a.rows(), a.columns(), a.nonzeros());
        System.arraycopy(columns.start(), 0, copy.col_idx, 0, a.columns() + 1);
        System.arraycopy(columns.index(), 0, copy.nz_rows, 0, a.nonzeros());
        System.arraycopy(columns.value(), 0, copy.nz_values, 0, a.nonzeros());
        copy.nz_length = a.nonzeros();
        copy.indicesSorted = true;
        return copy;
    }
}
