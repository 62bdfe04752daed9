package org.krylane.engine;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.krylane.Status;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.vector.Space;
import org.krylane.krylov.MethodFactory;
import org.krylane.operator.ConstantNullSpace;
import org.krylane.operator.Context;
import org.krylane.operator.Operator;
import org.krylane.operator.Problem;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.ranks.Ranks;
import org.krylane.recipe.Recipe;
import org.krylane.saddle.SaddleBlocks;
import org.krylane.storage.Checks;

/**
 * One system, set up. It carries b and x to and from the problem's scale, where b is near 1, and sets aside what a
 * singular matrix cannot reach.
 */
public final class Engine implements AutoCloseable {
    /** A guess whose residual exceeds b by this much holds no digit of the answer. */
    private static final double USELESS_GUESS = 1e30;

    /** Scaling x back by more than this power of two may leave the range of doubles. */
    private static final int RISKY_EXPONENT = 400;

    private Problem problem;
    private final Space space;
    private final double tolerance;
    private final Ladder ladder;
    private final Progress progress;
    private final Refinement refinement;
    private final @Nullable ConstantNullSpace nullSpace;
    private final double[] b;
    private final double[] reachable;
    private final double[] x;
    private boolean guessed;

    /** How a solve ended, and the relative residual from which it started. */
    public record Outcome(Status status, int iterations, double relativeResidual, double startResidual) {}

    public Engine(
            Problem problem,
            Recipe<MethodFactory> method,
            Recipe<PreconditionerFactory> preconditioner,
            Controls controls) {
        this.problem = problem;
        space = problem.space();
        tolerance = controls.tolerance();
        problem.operator(); // a layout that is refused must be refused before anything native is held
        ConstantNullSpace floating = ConstantNullSpace.find(problem);
        nullSpace =
                floating == null && SaddleBlocks.areEvident(problem) ? SaddleBlocks.closedRegions(problem) : floating;
        if (nullSpace != null) {
            problem.note("the matrix is singular: b must add up to zero over "
                    + (nullSpace.dimension() == 1 ? "one set" : "each of " + nullSpace.dimension() + " sets")
                    + " of rows");
        }
        ladder = new Ladder(problem, method, preconditioner);
        progress = new Progress(controls, problem.ranks());
        refinement = new Refinement(problem, ladder, progress);
        double[][] vectors = space.newVectors(2);
        b = vectors[0];
        x = vectors[1];
        reachable = nullSpace == null ? b : space.newVector();
    }

    /** The default solver for a matrix, as an operator that is accurate enough to stand for its inverse. */
    static Operator asInverse(Problem derived) {
        Csr a = derived.matrix("auto");
        Problem own = Problem.of(Context.of(derived.team(), derived::note), a, Checks.largest("the matrix", a.value()));
        Engine engine = new Engine(
                own,
                Catalog.AUTO_METHOD,
                Catalog.AUTO_PRECONDITIONER,
                Controls.quiet(1e-9, Controls.MAX_ITERATIONS.fallback()));
        return new Operator() {
            @Override
            public void apply(double[] b, double[] x) {
                Arrays.fill(x, 0);
                if (Arrays.stream(b).allMatch(Double::isFinite)) {
                    engine.solve(b, x);
                }
            }

            @Override
            public boolean isLinear() {
                return false;
            }
        };
    }

    Ladder ladder() {
        return ladder;
    }

    /** Solves, from now on, a matrix of the same pattern and scale whose values will change. */
    void follow(Problem changing) {
        problem = changing;
        refinement.follow(changing);
        ladder.follow(changing);
    }

    public String method() {
        return ladder.method();
    }

    public String preconditioner() {
        return ladder.preconditioner();
    }

    /** The time that solves have spent on setting up stronger preconditioners. */
    public long laterSetUpNanos() {
        return ladder.setUpNanos();
    }

    /** Refuses vectors that cannot be solved for, on all ranks alike. Returns the largest magnitude in b. */
    public double check(double[] callerB, double[] callerX) {
        Ranks ranks = problem.ranks();
        return ranks.areSeveral()
                ? ranks.max(ranks.agree(() -> checkOwn(callerB, callerX)))
                : checkOwn(callerB, callerX);
    }

    private double checkOwn(double[] callerB, double[] callerX) {
        Checks.length("b", callerB, space.size());
        Checks.length("x", callerX, space.size());
        if (callerB == callerX && space.size() > 0) {
            throw new IllegalArgumentException("b and x must be different arrays");
        }
        double largest = Checks.largest("b", callerB);
        guessed = Checks.largest("the starting guess x", callerX) > 0;
        return largest;
    }

    public Outcome solve(double[] callerB, double[] callerX) {
        return solve(callerB, callerX, null, 0);
    }

    /** Solves with a guess improved from a history, if there is one, and with {@code done} iterations already spent. */
    Outcome solve(double[] callerB, double[] callerX, @Nullable History history, int done) {
        double largest = check(callerB, callerX);
        if (largest == 0) {
            progress.startSolve(1, 0, 0);
            Arrays.fill(callerX, 0);
            return new Outcome(Status.CONVERGED, 0, 0, 0);
        }
        int bExponent = -Math.getExponent(largest);
        int xExponent = bExponent - Math.getExponent(problem.unit());
        rescale(callerB, bExponent, Math.signum(problem.unit()), b);

        double rhsNorm = space.norm(b);
        double target = tolerance * rhsNorm;

        double floor = nullSpace == null ? 0 : nullSpace.project(b, reachable);
        boolean guessKept = start(callerX, xExponent, rhsNorm);
        guessKept &= history == null || !improve(history, target);
        double startNorm = Math.hypot(refinement.norm(), floor);
        progress.startSolve(rhsNorm, startNorm, done);
        boolean consistent = floor <= target || floor <= ConstantNullSpace.ROUNDING * rhsNorm;
        // Where the target is reached, the reachable part's residual and the floor are at right angles.
        Status status = refinement.refine(
                reachable, x, floor < target && floor > 0 ? Math.sqrt(target * target - floor * floor) : target);

        boolean clipped =
                Math.abs(xExponent) > RISKY_EXPONENT && problem.ranks().any(clipToRange(xExponent));
        double norm = clipped || nullSpace != null ? refinement.measure(b, x) : refinement.norm();
        if (progress.iterations() > 0 || !guessKept || clipped) {
            rescale(x, -xExponent, 1, callerX);
        }
        if (history != null && norm <= target && progress.iterations() > 0) {
            history.remember(x);
        }
        return new Outcome(
                verdict(status, norm <= target, consistent, clipped),
                progress.iterations(),
                norm / rhsNorm,
                startNorm / rhsNorm);
    }

    private boolean improve(History history, double target) {
        boolean changed = refinement.norm() > target && history.improve(problem.operator(), refinement.residual(), x);
        if (changed) {
            refinement.measure(reachable, x);
        }
        return changed;
    }

    private boolean start(double[] guess, int exponent, double rhsNorm) {
        if (problem.ranks().any(guessed)) {
            rescale(guess, exponent, 1, x);
            if (refinement.measure(reachable, x) < USELESS_GUESS * rhsNorm) {
                return true;
            }
        }
        space.zero(x);
        refinement.measureZero(reachable);
        return false;
    }

    private static Status verdict(Status status, boolean met, boolean consistent, boolean clipped) {
        if (met) {
            return Status.CONVERGED;
        }
        if (!consistent && status != Status.CANCELLED) {
            return Status.INCONSISTENT;
        }
        if (status == Status.CONVERGED) {
            return clipped ? Status.BREAKDOWN : Status.STAGNATED;
        }
        return status;
    }

    /** Rounds x to what the caller's scale can hold, and returns whether that changed it. */
    private boolean clipToRange(int exponent) {
        boolean changed = false;
        for (int i = 0; i < x.length; i++) {
            double held = Math.scalb(Math.scalb(x[i], -exponent), exponent);
            changed |= held != x[i];
            x[i] = Double.isFinite(held) ? held : 0;
        }
        return changed;
    }

    private void rescale(double[] from, int exponent, double sign, double[] to) {
        if (Math.abs(exponent) < Double.MAX_EXPONENT) {
            space.scale(Math.scalb(sign, exponent), from, to);
        } else {
            Arrays.setAll(to, i -> sign * Math.scalb(from[i], exponent));
        }
    }

    @Override
    public void close() {
        ladder.close();
    }
}
