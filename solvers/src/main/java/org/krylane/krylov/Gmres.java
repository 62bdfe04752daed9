package org.krylane.krylov;

import java.util.List;
import java.util.function.IntFunction;
import org.krylane.kernels.givens.ComplexHessenberg;
import org.krylane.kernels.givens.Hessenberg;
import org.krylane.kernels.givens.ProjectedProblem;
import org.krylane.kernels.vector.Basis;
import org.krylane.kernels.vector.Space;
import org.krylane.operator.Identity;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.Operator;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.Property;
import org.krylane.recipe.Recipe;
import org.krylane.recipe.Settings;

/**
 * Restarted GMRES, of Saad and Schultz (1986), preconditioned on the right. It takes any matrix, and its residual never
 * grows, so it is the safe choice without symmetry. Iteration j adds a vector to the basis V, which starts from r /
 * ||r||, and a column to the Hessenberg matrix H:
 *
 * <pre>
 * z_j = M^-1 v_j
 * A z_j = h_(0,j) v_0 + ... + h_(j+1,j) v_(j+1)     by {@link Arnoldi}
 * y minimises || ||r|| e_0 - H y ||                 by {@link Hessenberg}
 * </pre>
 *
 * <p>Memory and work grow with j, so after {@code restart} iterations it sets x += M^-1 V y and starts again. Too short
 * a restart can stall it.
 *
 * <p>The flexible form of Saad (1993) keeps every z_j and sets x += Z y. It needs twice the memory, and lets the
 * preconditioner vary.
 */
public final class Gmres implements KrylovIteration {
    public static final Parameter<Integer> RESTART =
            Parameter.integer("restart", 30, 1, 10_000, "iterations between restarts");
    public static final Parameter<String> RESTART_RULE = Parameter.choice(
            "restart-rule",
            List.of("fixed", "cost"),
            "cost takes the longest restart below nonzeros/rows + 8, where an iteration is cheaper than BiCGStab's");
    public static final Parameter<String> BASIS = Parameter.choice(
            "basis",
            List.of("double", "float"),
            "float halves the memory, and gains at most six digits between restarts");
    public static final Parameter<String> GRAM_SCHMIDT = Parameter.choice(
            "gram-schmidt",
            List.of("classical", "modified"),
            "classical is repeated where needed, and reads less memory");
    public static final Parameter<String> STOP_TEST = Parameter.choice(
            "stop-test",
            List.of("iteration", "restart"),
            "whether it may stop after any iteration, or only at a restart");
    public static final Recipe<MethodFactory> GMRES = Recipe.of(
            "gmres",
            "restarted minimal residuals, for any matrix",
            (system, m, settings) -> new Gmres(system, m, settings, false),
            RESTART,
            RESTART_RULE,
            GRAM_SCHMIDT,
            STOP_TEST);
    public static final Recipe<MethodFactory> FGMRES = Recipe.of(
            "fgmres",
            "flexible GMRES, which allows a varying preconditioner",
            (system, m, settings) -> new Gmres(system, m, settings, true),
            RESTART,
            RESTART_RULE,
            BASIS,
            GRAM_SCHMIDT,
            STOP_TEST,
            Property.FLEXIBLE);

    /** A cycle that keeps this share of its residual will be repeated exactly by the next. */
    private static final double NO_PROGRESS = 1 - 1e-10;

    /** Below this share of a cycle's first residual, the estimate from a basis of floats is rounding error. */
    private static final double FLOAT_REACH = 1e-6;

    /** Below this share of a cycle's first residual, further vectors would be rounding error. */
    private static final double EXHAUSTED = 1e-14;

    private final Space space;
    private final double reach;
    private final Operator a;
    private final Operator m;
    private final int restart;
    private final boolean flexible;
    private final boolean modified;
    private final boolean stopsAtRestarts;
    private final Arnoldi arnoldi;
    private final ProjectedProblem hessenberg;
    private final Basis preconditioned;
    private final double[] column;

    private Gmres(LinearSystem system, Operator m, Settings settings, boolean flexible) {
        boolean floats = settings.get(BASIS).equals("float");
        modified = settings.get(GRAM_SCHMIDT).equals("modified");
        stopsAtRestarts = settings.get(STOP_TEST).equals("restart");
        if (modified && floats) {
            throw new IllegalArgumentException("gram-schmidt=modified needs basis=double");
        }
        IntFunction<Basis> bases = capacity -> {
            Basis real = floats ? Basis.ofFloats(system.space(), capacity) : Basis.of(system.space(), capacity);
            return system.isComplex() ? real.complex() : real;
        };
        this.reach = floats ? FLOAT_REACH : 0;
        this.space = system.space();
        this.a = system.operator();
        this.m = m;
        this.restart = restartOf(system, settings);
        this.flexible = flexible || (system.isComplex() && !m.isLinear());
        arnoldi = new Arnoldi(space, bases.apply(restart + 1), restart + 1);
        hessenberg = system.isComplex() ? new ComplexHessenberg(restart) : new Hessenberg(restart);
        preconditioned = m instanceof Identity && !floats ? arnoldi.basis() : bases.apply(this.flexible ? restart : 1);
        column = new double[system.parts() * restart + 1];
    }

    private static int restartOf(LinearSystem system, Settings settings) {
        int restart = settings.get(RESTART);
        if (settings.get(RESTART_RULE).equals("cost")) {
            double entries =
                    system.ranks().sum(system.matrix("restart-rule=cost").csr().nonzeros());
            restart = (int) Math.ceil(entries / Math.max(1, system.parts() * system.globalSize())) + 7;
        }
        return Math.clamp(system.globalSize() / system.parts(), 1, restart);
    }

    @Override
    public void run(double[] b, double[] x, double[] r, double norm, Monitor monitor) {
        double residualNorm = norm;
        while (Iteration.isUsable(residualNorm)) {
            arnoldi.start(r, residualNorm); // v_0 = r / ||r||
            hessenberg.reset(residualNorm);
            boolean proceed = true;
            while (proceed && hessenberg.columns() < restart && hessenberg.residualNorm() >= reach * residualNorm) {
                proceed = extend() && monitor.proceed(reported(residualNorm));
            }
            update(x, r);
            if (!proceed) {
                return;
            }
            if (m.isLinear() && hessenberg.residualNorm() >= NO_PROGRESS * residualNorm) {
                monitor.stagnate();
                return;
            }
            residualNorm = a.residual(space, b, x, r); // r = b - A x
        }
    }

    /** What the stop test sees. A cycle that is tested only at its end shows its first residual until then. */
    private double reported(double first) {
        boolean hidden =
                stopsAtRestarts && hessenberg.columns() < restart && hessenberg.residualNorm() > EXHAUSTED * first;
        return hidden ? first : hessenberg.residualNorm();
    }

    private boolean extend() {
        int j = hessenberg.columns();
        double[] z = arnoldi.vector(j);
        if (preconditioned != arnoldi.basis()) {
            z = preconditioned.vector(flexible ? j : 0);
            m.apply(arnoldi.vector(j), z); // z = M^-1 v_j
            preconditioned.keep(flexible ? j : 0);
        }
        a.apply(z, arnoldi.vector(j + 1)); // w = A z
        if (modified) {
            arnoldi.orthogonaliseInTurn(j + 1, column);
        } else {
            arnoldi.orthogonalise(j + 1, column); // h = V' w, v_(j+1) = (w - V h) / ||w - V h||
        }
        return hessenberg.append(column);
    }

    /** The columns belong to the vectors as they are stored, so the weights need no correction for their norms. */
    private void update(double[] x, double[] scratch) {
        int count = preconditioned.parts() * hessenberg.columns();
        if (count == 0) {
            return;
        }
        hessenberg.solve(column); // column = y
        if (flexible || m instanceof Identity) {
            preconditioned.accumulate(count, column, 1, x); // x += Z y
        } else {
            arnoldi.basis().accumulate(count, column, 0, scratch); // scratch = V y
            m.apply(scratch, preconditioned.vector(0)); // z = M^-1 V y
            space.axpy(1, preconditioned.vector(0), x); // x += z
        }
    }
}
