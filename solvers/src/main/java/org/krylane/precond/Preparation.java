package org.krylane.precond;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.kernels.team.Team;
import org.krylane.operator.Composite;
import org.krylane.operator.Operator;
import org.krylane.operator.Selection;
import org.krylane.operator.SystemMatrix;
import org.krylane.ordering.Matching;
import org.krylane.ordering.Scaling;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.Settings;

/** A matrix scaled and permuted for factoring, and the way back from an inverse of that to one of the original. */
record Preparation(Team team, Scaling scaling, int[] order, Csr matrix) {
    static final Parameter<Boolean> MATCHING = Parameter.flag(
            "matching", true, "permute large entries to the diagonal; without it the matrix is only equilibrated");

    /** Scales, matches if the settings say so, and orders the symmetrised pattern. */
    static Preparation of(SystemMatrix system, String user, Settings settings, Function<Csr, int[]> ordering) {
        Team team = system.team();
        Csr a = system.csr();
        Scaling scaling = settings.get(MATCHING) ? Matching.of(team, a) : Scaling.equilibrate(team, a);
        Csr scaled = a.scaled(scaling.rows(), scaling.columns());
        Csr matched = CsrAlgebra.select(
                team,
                scaled,
                scaling.rowOfColumn(),
                IntStream.range(0, a.rows()).toArray());
        int[] order = ordering.apply(symmetrised(team, matched));
        return new Preparation(team, scaling, order, CsrAlgebra.select(team, matched, order, order));
    }

    static Csr symmetrised(Team team, Csr a) {
        return CsrAlgebra.sum(team, 1, a, 1, a.transpose());
    }

    /** {@code pivotColumns} lists the prepared matrix's columns in the order in which the inverse gives them. */
    Operator undo(Operator inverse, int[] pivotColumns, boolean symmetric) {
        int[] rows = Arrays.stream(order).map(i -> scaling.rowOfColumn()[i]).toArray();
        int[] columns = Arrays.stream(pivotColumns).map(j -> order[j]).toArray();
        Selection there = new Selection(team, rows, scaling.rows());
        Selection back = new Selection(team, columns, scaling.columns());
        double[] work = new double[rows.length];
        Operator action = (r, z) -> {
            there.gather(r, z);
            inverse.apply(z, work);
            back.scatter(work, z);
        };
        return Composite.of(action, symmetric, inverse);
    }
}
