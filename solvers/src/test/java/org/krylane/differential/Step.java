package org.krylane.differential;

import java.util.List;
import java.util.stream.Stream;
import org.krylane.SparseMatrix;

/**
 * One matrix of a series, with the right-hand sides that every use of it solves for.
 *
 * @param changed the first load with one entry changed
 * @param adjoint loads of the transpose
 */
record Step(
        int index, String family, SparseMatrix a, Oracle oracle, List<Load> loads, Load changed, List<Load> adjoint) {
    static Step of(int index, String family, SparseMatrix a, Units units, Dice dice) {
        Oracle oracle = new Oracle(a, units);
        Oracle transposed = oracle.transposed(a.transpose());
        List<Load> loads =
                Stream.generate(() -> Load.draw(oracle, dice)).limit(3).toList();
        List<Load> adjoint =
                Stream.generate(() -> Load.draw(transposed, dice)).limit(2).toList();
        return new Step(index, family, a, oracle, loads, loads.get(0).withOneEntryChanged(dice), adjoint);
    }
}
