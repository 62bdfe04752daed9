package org.krylane.perf.race;

import java.util.List;
import org.krylane.bridge.foreign.NativeMemory;
import org.krylane.bridge.klu.Klu;
import org.krylane.operator.SystemMatrix;

/** KLU, phase by phase. */
final class KluPhases extends NativePhases {
    private final Klu klu;
    private final Klu.Ordering ordering;

    private KluPhases(NativeMemory memory, TestCase testCase, SystemMatrix problem, Klu.Ordering ordering) {
        super(memory, testCase.rhsFor(problem));
        this.ordering = ordering;
        klu = new Klu(memory, problem.csr());
    }

    static List<PhasedConfiguration> all(TestCase testCase) {
        SystemMatrix problem = testCase.problem();
        return KluConfigurations.affordableOrderings(problem).stream()
                .map(ordering ->
                        configuration(ordering.name(), memory -> new KluPhases(memory, testCase, problem, ordering)))
                .toList();
    }

    @Override
    public void analyse() {
        klu.analyse(ordering);
    }

    @Override
    public void factor() {
        klu.factor();
    }

    @Override
    public void factorAgain() {
        klu.factorAgain();
    }

    @Override
    public void restoreRightHandSide() {
        x.copyFrom(b);
    }

    @Override
    public void solve() {
        klu.solve(x);
    }

    @Override
    public long entries() {
        return klu.entries();
    }

    @Override
    public void release() {
        klu.release();
    }
}
