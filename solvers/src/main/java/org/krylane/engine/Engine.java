package org.krylane.engine;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.krylane.Status;
import org.krylane.kernels.vector.Space;
import org.krylane.krylov.MethodFactory;
import org.krylane.operator.ConstantNullSpace;
import org.krylane.operator.Problem;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.recipe.Recipe;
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

    private final Problem problem;
    private final Space space;
    private final double tolerance;
    private final Ladder ladder;
    private final Progress progress;
    private final Refinement refinement;
    private final @Nullable ConstantNullSpace nullSpace;
    private final double[] b;
    private final double[] reachable;
    private final double[] x;

    /** How a solve ended. */
    public record Outcome(Status status, int iterations, double relativeResidual) {}

    public Engine(
            Problem problem,
            Recipe<MethodFactory> method,
            Recipe<PreconditionerFactory> preconditioner,
            Controls controls) {
        this.problem = problem;
        space = problem.space();
        tolerance = controls.tolerance();
        problem.operator(); // a layout that is refused must be refused before anything native is held
        nullSpace = ConstantNullSpace.find(problem);
        if (nullSpace != null) {
            problem.note("the matrix is singular: b must add up to zero over "
                    + (nullSpace.dimension() == 1 ? "one set" : "each of " + nullSpace.dimension() + " sets")
                    + " of rows");
        }
        ladder = new Ladder(problem, method, preconditioner);
        progress = new Progress(controls);
        refinement = new Refinement(problem, ladder, progress);
        b = space.newVector();
        reachable = nullSpace == null ? b : space.newVector();
        x = space.newVector();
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

    public Outcome solve(double[] callerB, double[] callerX) {
        Checks.length("b", callerB, space.size());
        Checks.length("x", callerX, space.size());
        if (callerB == callerX && space.size() > 0) {
            throw new IllegalArgumentException("b and x must be different arrays");
        }
        double largest = Checks.largest("b", callerB);
        boolean guessed = Checks.largest("the starting guess x", callerX) > 0;
        if (largest == 0) {
            progress.startSolve(1, 0);
            Arrays.fill(callerX, 0);
            return new Outcome(Status.CONVERGED, 0, 0);
        }
        int bExponent = -Math.getExponent(largest);
        int xExponent = bExponent - Math.getExponent(problem.unit());
        rescale(callerB, bExponent, Math.signum(problem.unit()), b);
        rescale(callerX, xExponent, 1, x);
        double rhsNorm = space.norm(b);
        double target = tolerance * rhsNorm;

        double floor = nullSpace == null ? 0 : nullSpace.project(b, reachable);
        boolean guessKept = start(guessed, rhsNorm);
        progress.startSolve(rhsNorm, Math.hypot(refinement.norm(), floor));
        boolean consistent = floor <= target || floor <= ConstantNullSpace.ROUNDING * rhsNorm;
        // Where the target is reached, the reachable part's residual and the floor are at right angles.
        Status status = refinement.refine(
                reachable, x, floor < target && floor > 0 ? Math.sqrt(target * target - floor * floor) : target);

        boolean clipped = Math.abs(xExponent) > RISKY_EXPONENT && clipToRange(xExponent);
        double norm = clipped || nullSpace != null ? refinement.measure(b, x) : refinement.norm();
        if (progress.iterations() > 0 || !guessKept || clipped) {
            rescale(x, -xExponent, 1, callerX);
        }
        return new Outcome(verdict(status, norm <= target, consistent, clipped), progress.iterations(), norm / rhsNorm);
    }

    private boolean start(boolean guessed, double rhsNorm) {
        if (guessed && refinement.measure(reachable, x) < USELESS_GUESS * rhsNorm) {
            return true;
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
        problem.team().close();
    }
}
