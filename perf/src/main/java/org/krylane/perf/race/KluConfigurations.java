package org.krylane.perf.race;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Locale;
import org.krylane.bridge.foreign.NativeMemory;
import org.krylane.bridge.klu.Klu;
import org.krylane.operator.SystemMatrix;
import org.krylane.perf.Stopwatch;

/** KLU with each of its orderings. */
final class KluConfigurations {
    /** A factorisation cannot be interrupted, so it is limited beforehand, to some ten seconds of multiply-adds. */
    private static final double MOST_WORK = 1e10;

    /** COLAMD comes with no estimate, and on a mesh it can take this many times the work of AMD. */
    private static final double COLAMD_EXCESS = 10;

    private KluConfigurations() {}

    static List<Configuration> all(TestCase testCase) {
        SystemMatrix problem = testCase.problem();
        return affordableOrderings(problem).stream()
                .map(ordering -> new Configuration(ordering.name(), () -> solve(testCase, problem, ordering)))
                .toList();
    }

    static List<Klu.Ordering> affordableOrderings(SystemMatrix problem) {
        try (NativeMemory memory = new NativeMemory()) {
            Klu klu = new Klu(memory, problem.csr());
            klu.analyse(Klu.Ordering.AMD);
            double work = klu.estimatedWork();
            if (work > MOST_WORK) {
                throw new TooLongException(String.format(
                        Locale.ROOT, "KLU expects %.1e multiply-adds, and the limit is %.0e", work, MOST_WORK));
            }
            return work * COLAMD_EXCESS > MOST_WORK ? List.of(Klu.Ordering.AMD) : List.of(Klu.Ordering.values());
        }
    }

    private static TimedRun solve(TestCase testCase, SystemMatrix problem, Klu.Ordering ordering) {
        double[] answer = testCase.rhsFor(problem);
        try (NativeMemory memory = new NativeMemory()) {
            MemorySegment x = memory.doubles(answer);
            Klu klu = new Klu(memory, problem.csr());
            Stopwatch clock = new Stopwatch();
            klu.analyse(ordering);
            klu.factor();
            double setup = clock.lap();
            klu.solve(x);
            double solve = clock.lap();
            NativeMemory.get(x, answer);
            return new TimedRun(answer, 1, setup, solve);
        }
    }
}
