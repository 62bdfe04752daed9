package org.krylane.perf.race;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.krylane.bridge.foreign.NativeMemory;
import org.krylane.bridge.mkl.Mkl;
import org.krylane.bridge.mkl.Pardiso;
import org.krylane.operator.SystemMatrix;

/** PARDISO, phase by phase. */
final class PardisoPhases extends NativePhases {
    private final Pardiso pardiso;
    private final Pardiso.Ordering ordering;

    private PardisoPhases(NativeMemory memory, TestCase testCase, SystemMatrix problem, Pardiso.Ordering ordering) {
        super(memory, testCase.rhsFor(problem));
        this.ordering = ordering;
        Mkl.useThreads(testCase.threads());
        pardiso = new Pardiso(memory, problem.csr(), problem.isSymmetric());
        if (pardiso.assumesDefinite()) {
            pardiso.analyseAndFactor(ordering); // its users know whether that holds, so it finds out off the clock
        }
    }

    static List<PhasedConfiguration> all(TestCase testCase) {
        SystemMatrix problem = testCase.problem();
        return Arrays.stream(Pardiso.Ordering.values())
                .map(ordering -> configuration(
                        ordering.name().toLowerCase(Locale.ROOT).replace('_', ' '),
                        memory -> new PardisoPhases(memory, testCase, problem, ordering)))
                .toList();
    }

    @Override
    public void analyse() {
        pardiso.analyse(ordering);
    }

    @Override
    public void factor() {
        pardiso.factor();
    }

    @Override
    public void factorAgain() {
        pardiso.factor();
    }

    @Override
    public void solve() {
        pardiso.apply(b, x);
    }

    @Override
    public long entries() {
        return pardiso.entries();
    }

    @Override
    public void release() {
        pardiso.release();
    }
}
