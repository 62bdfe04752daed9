package org.krylane.perf.race;

import java.util.stream.DoubleStream;
import org.krylane.perf.Sample;
import org.krylane.perf.Stopwatch;

/**
 * One measurement of each phase of a direct solver.
 *
 * @param seconds in the order of {@link Phase}
 */
record Turn(double[] x, long entries, double[] seconds) {
    /** A shorter pair of phases is repeated for this long. */
    private static final double LEAST_SECONDS = 0.05;

    /**
     * Times new factorisations, and then steps of Newton's method on the last. Every timed solve follows a
     * factorisation, so it pays for whatever a solver puts off until its first solve.
     */
    static Turn of(PhasedSolver solver) {
        double[] first = medians(solver::release, solver::analyse, solver::factor);
        solver.factorAgain(); // a solver may prepare here for all later steps
        double[] later = medians(solver::restoreRightHandSide, solver::factorAgain, solver::solve);
        return new Turn(solver.answer(), solver.entries(), new double[] {first[0], first[1], later[0], later[1]});
    }

    private static double[] medians(Runnable untimed, Runnable first, Runnable second) {
        DoubleStream.Builder firsts = DoubleStream.builder();
        DoubleStream.Builder seconds = DoubleStream.builder();
        Stopwatch.repeatFor(LEAST_SECONDS, () -> {
            Stopwatch clock = new Stopwatch();
            untimed.run();
            double before = clock.lap();
            first.run();
            double one = clock.lap();
            second.run();
            double two = clock.lap();
            firsts.add(one);
            seconds.add(two);
            return before + one + two;
        });
        return new double[] {
            Sample.of(firsts.build().toArray()).median(),
            Sample.of(seconds.build().toArray()).median()
        };
    }
}
