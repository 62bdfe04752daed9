package org.krylane.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.accuracy.IterativeRefinement;
import org.krylane.auto.Attempt;
import org.krylane.auto.FallbackSequence;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.Multivector;
import org.krylane.kernels.vector.Space;
import org.krylane.operator.Normalisation;
import org.krylane.stopping.Controls;
import org.krylane.stopping.Progress;
import org.krylane.stopping.Tolerance;

/**
 * Starting guesses for several right-hand sides, found together so that they share each pass over memory: by a complete
 * factorisation on the dense kernels, or by {@link GlobalKrylov}. Only a guess that seems right is handed on, and the
 * engine then has it judged like any other.
 */
final class BlockGuesses {
    /** Fewer right-hand sides than this gain nothing from a block. */
    private static final int FEWEST = 3;

    /** One run of a method does not get below this share of a residual. */
    private static final double LEAST_SHARE = 1e-14;

    private final Iterate iterate;
    private final Space space;
    private final FallbackSequence fallback;
    private final Supplier<Polish> polish;
    private final Progress progress;
    private final List<double[]> vectors = new ArrayList<>();
    private @Nullable GlobalKrylov global;

    /** One right-hand side and its answer so far, which is on the engine's scale. */
    private final class Column {
        final int number;
        final double[] b;
        final int exponent;
        final double[] x;

        /** The residual, and then its correction, both in the working units. */
        final double[] r;

        final double target;
        double norm = Double.POSITIVE_INFINITY;

        Column(int number, double[] b, double[] guess, Tolerance tolerance, int slot) {
            this.number = number;
            this.b = b;
            x = vector(2 * slot);
            r = vector(2 * slot + 1);
            exponent = -Math.getExponent(Checks.largest(b));
            loadB();
            double rhsNorm = space.norm(iterate.b);
            target = Math.max(tolerance.relative() * rhsNorm, Math.scalb(tolerance.absolute(), exponent));
            if (Checks.largest(guess) > 0) {
                Normalisation.rescale(space, guess, exponent - Math.getExponent(unit()), 1, x);
                measure();
            }
            if (!(norm < rhsNorm)) {
                space.zero(x);
                measure();
            }
            for (int row = 0; row < r.length; row++) {
                iterate.r[row] = fallback.system().isFixed(row) ? 0 : iterate.r[row];
            }
            fallback.system().toWorking(iterate.r, r, false);
        }

        private void loadB() {
            Normalisation.rescale(space, b, exponent, Math.signum(unit()), iterate.b);
        }

        private void measure() {
            fallback.system().fixValues(iterate.b, x);
            norm = fallback.system().given().operator().residual(space, iterate.b, x, iterate.r);
        }

        /** Adds the correction, and returns whether the answer is good enough to replace the caller's guess. */
        boolean handOn(double[] guess) {
            fallback.system().fromWorking(r, iterate.r, false);
            space.axpy(1, iterate.r, x);
            loadB();
            measure();
            return norm <= target && write(x, Math.getExponent(unit()) - exponent, 1, guess);
        }
    }

    /** The iterate lends its b and r between solves. */
    BlockGuesses(Iterate iterate, FallbackSequence fallback, Controls controls, Supplier<Polish> polish) {
        this.iterate = iterate;
        this.fallback = fallback;
        this.polish = polish;
        space = iterate.space;
        progress = new Progress(controls, iterate.judge().system().ranks(), (answer, residualNorm) -> hasStalled());
    }

    /** A residual may rest for a while. But once that has lasted as long as its fall, single solves take over. */
    private boolean hasStalled() {
        return progress.iterations() > 2 * progress.usefulIterations() + GlobalKrylov.PATIENCE;
    }

    private double unit() {
        return iterate.judge().system().context().unit();
    }

    private double[] vector(int slot) {
        while (vectors.size() <= slot) {
            vectors.add(space.newVector());
        }
        return vectors.get(slot);
    }

    /** Writes a multiple of an answer, which is spoilt, over a guess if it is finite. */
    private boolean write(double[] answer, int exponent, double sign, double[] guess) {
        Normalisation.rescale(space, answer, exponent, sign, answer);
        boolean finite = Double.isFinite(Checks.largest(answer));
        if (finite) {
            space.copy(answer, guess);
        }
        return finite;
    }

    /** Improves guesses that have been checked, and returns the iterations that each has cost. */
    int[] improve(double[][] b, double[][] x, Tolerance tolerance, boolean mayIterate) {
        int[] iterations = new int[b.length];
        fallback.expect(b.length);
        Attempt pair = fallback.inUse();
        if (fallback.isDirect() && b.length >= FEWEST) {
            for (int from = 0; from < b.length && progress.allowsASolve(); from += IterativeRefinement.BATCH) {
                solveDirectly(
                        Arrays.copyOfRange(b, from, Math.min(b.length, from + IterativeRefinement.BATCH)), x, from);
            }
        } else if (pair != null && mayIterate && b.length >= GlobalKrylov.FEWEST) {
            global = global != null && global.isOf(pair) ? global : GlobalKrylov.of(pair);
            int groups = Math.ceilDiv(b.length, Multivector.WIDTH);
            boolean helps = true;
            for (int k = 0; k < groups && global != null && helps && progress.allowsASolve(); k++) {
                List<Column> open =
                        load(b, x, Team.share(b.length, k, groups), Team.share(b.length, k + 1, groups), tolerance);
                helps = iterate(global, open, x, iterations);
            }
        }
        return iterations;
    }

    private void solveDirectly(double[][] b, double[][] x, int first) {
        double[][] answers = IntStream.range(0, b.length).mapToObj(this::vector).toArray(double[][]::new);
        for (int k = 0; k < b.length; k++) {
            space.scale(1 / unit(), x[first + k], answers[k]);
        }
        boolean right = polish.get().solveAll(b, answers);
        for (int k = 0; right && k < b.length; k++) {
            write(answers[k], Math.getExponent(unit()), Math.signum(unit()), x[first + k]);
        }
    }

    private List<Column> load(double[][] b, double[][] x, int from, int to, Tolerance tolerance) {
        List<Column> open = new ArrayList<>();
        for (int k = from; k < to; k++) {
            Column column = Checks.largest(b[k]) == 0 ? null : new Column(k, b[k], x[k], tolerance, open.size());
            if (column != null && column.norm > column.target) {
                open.add(column);
            }
        }
        return open;
    }

    /** Makes one run of a method, and returns false if it has failed. */
    private boolean iterate(GlobalKrylov method, List<Column> open, double[][] x, int[] iterations) {
        double[] shares =
                open.stream().mapToDouble(column -> column.target / column.norm).toArray();
        if (open.size() < GlobalKrylov.FEWEST || Arrays.stream(shares).anyMatch(share -> share < LEAST_SHARE)) {
            return true;
        }
        if (!method.solve(
                open.stream().map(column -> column.r).toArray(double[][]::new), shares, progress, fallback.budget())) {
            return false;
        }
        open.forEach(column -> iterations[column.number] = column.handOn(x[column.number]) ? progress.iterations() : 0);
        return open.stream().allMatch(column -> iterations[column.number] > 0);
    }
}
