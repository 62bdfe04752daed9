package org.krylane.engine;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.krylane.Status;
import org.krylane.krylov.Iteration;
import org.krylane.krylov.MethodFactory;
import org.krylane.operator.Operator;
import org.krylane.operator.Problem;
import org.krylane.precond.Jacobi;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.Recipe;

/**
 * The pairs of method and preconditioner that a solver may use, from cheap to strong, and the one in use. What the
 * caller named is the only choice of its kind. A solver never climbs down, so later solves start where this one ended.
 */
final class Ladder implements AutoCloseable {
    private final Problem problem;
    private final Recipe<MethodFactory> requested;
    private final boolean named;
    private final Deque<Rung> rungs;
    private final Deque<Recipe<MethodFactory>> methods = new ArrayDeque<>();
    private Stage stage;
    private long setUpNanos;

    private record Stage(Rung rung, Operator preconditioner, String method, Iteration iteration) {}

    Ladder(Problem problem, Recipe<MethodFactory> method, Recipe<PreconditionerFactory> preconditioner) {
        this.problem = problem;
        requested = method;
        Optional<Recipe<PreconditionerFactory>> given = preconditioner.name().equals(Parameter.AUTO)
                ? Catalog.companionOf(method)
                : Optional.of(preconditioner);
        named = given.isPresent();
        rungs = new ArrayDeque<>(given.map(recipe -> List.of(new Rung(recipe, "", Rung.ENDLESS)))
                .orElseGet(() -> Planner.rungsFor(problem, method)));
        Stage first = nextRung();
        stage = first != null ? first : stageOf(new Rung(Jacobi.NONE, "nothing else could be set up", Rung.ENDLESS));
    }

    Iteration iteration() {
        return stage.iteration;
    }

    String method() {
        return stage.method;
    }

    String preconditioner() {
        return stage.rung.preconditioner().name();
    }

    /** How many iterations the current pair may seem to need. The last pair is given all the time there is. */
    int patience() {
        return rungs.isEmpty() ? Rung.ENDLESS : stage.rung.patience();
    }

    /** The time that climbing has taken. */
    long setUpNanos() {
        return setUpNanos;
    }

    /** Moves on from a pair that ended as given, and returns whether there is anything left to try. */
    boolean climb(Status end, boolean slow) {
        if (rungs.isEmpty() && methods.isEmpty()) {
            return false;
        }
        long start = System.nanoTime();
        problem.note(method() + " with " + preconditioner() + (slow ? " was too slow" : " ended as " + end));
        Stage next = nextRung();
        if (next != null) {
            close();
            stage = next;
        } else if (!slow && !methods.isEmpty()) {
            stage.iteration.close();
            stage = stageOf(stage.rung, stage.preconditioner);
        } else if (!slow) {
            return false;
        }
        setUpNanos += System.nanoTime() - start;
        return true;
    }

    private @Nullable Stage nextRung() {
        while (!rungs.isEmpty()) {
            Rung rung = rungs.removeFirst();
            try {
                return stageOf(rung);
            } catch (IllegalArgumentException e) {
                if (named) {
                    throw e;
                }
                problem.note("auto passed over " + rung.preconditioner() + ": " + e.getMessage());
            }
        }
        return null;
    }

    private Stage stageOf(Rung rung) {
        Operator m = PreconditionerFactory.setUp(Planner.fit(rung.preconditioner(), requested), problem);
        try {
            methods.clear();
            methods.addAll(
                    requested.name().equals(Parameter.AUTO) ? Planner.methodsFor(problem, m) : List.of(requested));
            return stageOf(rung, m);
        } catch (RuntimeException e) {
            m.close();
            throw e;
        }
    }

    private Stage stageOf(Rung rung, Operator m) {
        Recipe<MethodFactory> method = methods.removeFirst();
        Iteration iteration = method.factory().setUp(problem, m, method.settings());
        if (!named) {
            problem.note("auto chose " + method + " with " + rung.preconditioner() + ": " + rung.reason());
        } else if (requested.name().equals(Parameter.AUTO)) {
            String kind = problem.isSymmetric() ? "symmetric" : "nonsymmetric";
            problem.note("auto chose " + method + " for this preconditioner and a " + kind + " matrix");
        }
        return new Stage(rung, m, method.name(), iteration);
    }

    @Override
    public void close() {
        stage.iteration.close();
        stage.preconditioner.close();
    }
}
