package org.krylane;

import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.krylane.catalog.Choices;
import org.krylane.engine.Engine;
import org.krylane.engine.Outcome;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.simd.Tiered;
import org.krylane.kernels.team.Team;
import org.krylane.operator.Context;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.SystemMatrix;
import org.krylane.profile.Phase;
import org.krylane.profile.Stopwatch;
import org.krylane.series.Series;
import org.krylane.series.TransposedSeries;
import org.krylane.stopping.Controls;
import org.krylane.stopping.Tolerance;
import org.krylane.storage.SaddleValues;

/** What a {@link Solver} does once its caller has been let in: it hands values to the engine, and results back. */
final class SolverCore {

    final Series series;
    final Tolerance tolerance;
    private final TransposedSeries transposed;
    private final GivenValues given;
    private final LongAdder innerIterations;
    private final Stopwatch stopwatch = new Stopwatch();
    private String layout;
    private List<String> notes = List.of();
    private Statistics statistics = Statistics.NONE;
    private int describedSetups = 1;

    private @Nullable SaddleValues blocks;
    private boolean orderInDoubt;

    SolverCore(
            Team team,
            Function<Context, LinearSystem> source,
            GivenValues.Origin origin,
            Choices choices,
            Controls controls) {
        stopwatch.enter(Phase.ANALYSIS);
        given = new GivenValues(origin, "update");
        LinearSystem system = source.apply(Context.of(team, this::note));
        system = system instanceof SystemMatrix matrix ? choices.describe(matrix) : system;
        tolerance = new Tolerance(choices.get(Controls.TOLERANCE), choices.get(Controls.ABSOLUTE_TOLERANCE));
        series = new Series(system, choices, controls, stopwatch);
        transposed = new TransposedSeries(series, choices, controls, stopwatch);
        innerIterations = system.context().innerIterations();
        layout = series.layout();
        stopwatch.enter(null);
    }

    private void note(String text) {
        notes = Stream.concat(notes.stream(), Stream.of(text)).distinct().toList();
    }

    /** One solve, of which some time and some iterations may have been spent together with others. */
    SolveResult solve(Engine.Request request, long nanosSpent, int done) {
        checkComplex(request);
        long inner = innerIterations.sum();
        long start = stopwatch.solveNanos() - nanosSpent;
        Outcome outcome = series.solve(request, done);
        if (describedSetups != series.setUps()) {
            describedSetups = series.setUps();
            layout = series.layout();
        }
        return result(outcome, series, layout, inner, start);
    }

    private void checkComplex(Engine.Request request) {
        given.checkComplex("b", request.b());
        given.checkComplex("x", request.x());
    }

    SolveResult solveTransposed(Engine.Request request, boolean conjugated) {
        checkComplex(request);
        series.engine().check(request);
        long inner = innerIterations.sum();
        long start = stopwatch.solveNanos();
        Outcome outcome = transposed.solve(request, conjugated);
        return result(outcome, transposed.inUse(), transposed.inUse().layout(), inner, start);
    }

    private SolveResult result(Outcome outcome, Series used, String layoutUsed, long innerBefore, long start) {
        SolveResult result = new SolveResult(
                outcome,
                innerIterations.sum() - innerBefore,
                used.engine(),
                layoutUsed,
                orderInDoubt
                        ? Stream.concat(notes.stream(), Stream.of(given.warning()))
                                .toList()
                        : notes,
                stopwatch.setUpNanos(),
                stopwatch.solveNanos() - start);
        statistics = statistics.plus(result);
        Tiered.promoteAll(); // a program that goes on after its first solve tends to make many
        return result;
    }

    List<SolveResult> solve(double[][] b, double[][] x) {
        if (b.length != x.length) {
            throw new IllegalArgumentException(
                    "there are " + b.length + " right-hand sides, but " + x.length + " guesses");
        }
        Set<double[]> answers = Collections.newSetFromMap(new IdentityHashMap<>());
        for (int k = 0; k < b.length; k++) {
            checkColumn(k, b[k], x[k]);
            if ((!answers.add(x[k]) || Arrays.asList(b).contains(x[k])) && x[k].length > 0) {
                throw new IllegalArgumentException("x[" + k + "] must be an array of its own");
            }
        }
        long start = stopwatch.solveNanos();
        int[] done = series.guessTogether(b, x, tolerance);
        long share = (stopwatch.solveNanos() - start) / Math.max(1, b.length);
        return IntStream.range(0, b.length)
                .mapToObj(k -> solve(new Engine.Request(b[k], x[k], true, tolerance), share, done[k]))
                .toList();
    }

    private void checkColumn(int k, double[] b, double[] x) {
        try {
            Engine.Request request = new Engine.Request(b, x, true, tolerance);
            checkComplex(request);
            series.engine().check(request);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("right-hand side " + k + ": " + e.getMessage(), e);
        }
    }

    void update(double[] values) {
        take(given.stored(values), given.areInDoubt(values));
    }

    void updateInGivenOrder(boolean byColumns, double[] values) {
        take(given.arrange(byColumns, values), false);
    }

    void update(Csr a) {
        take(given.of(a, series.pattern()), false);
    }

    void update(ComplexMatrix a) {
        take(given.of(a), false);
    }

    void update(Csr a, Csr b, @Nullable Csr c) {
        blocks = blocks != null && blocks.fits(a, b, c) ? blocks : new SaddleValues(series.pattern(), a, b, c);
        take(blocks.of(a, b, c), false);
    }

    private void take(double[] values, boolean doubtful) {
        try {
            series.update(values);
        } catch (IllegalArgumentException e) {
            throw given.explain(e, doubtful);
        }
        orderInDoubt = doubtful;
    }

    Statistics statistics() {
        return statistics.withSetups(series.setUps(), stopwatch.setUpNanos() / 1e9);
    }

    Explanation explain() {
        return new Explanation(series, stopwatch);
    }

    void close() {
        transposed.close();
        series.close();
    }
}
