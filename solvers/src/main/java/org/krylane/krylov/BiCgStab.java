package org.krylane.krylov;

import org.krylane.kernels.scalar.Complex;
import org.krylane.kernels.vector.ComplexSpace;
import org.krylane.kernels.vector.Space;
import org.krylane.operator.Identity;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.Operator;
import org.krylane.recipe.Recipe;

/**
 * BiCGStab, of van der Vorst (1992), preconditioned on the right. It takes any matrix. Use it when a nonsymmetric
 * system leaves no memory for the basis of {@link Gmres}, or stalls when that restarts. The preconditioner M must not
 * vary. With the shadow residual s, a fixed multiple of the first r, and from p = r, each iteration takes two products:
 *
 * <pre>
 * v = A M^-1 p,  alpha = (s, r) / (s, v),  x += alpha M^-1 p,  r -= alpha v
 * t = A M^-1 r,  omega = (t, r) / (t, t),  x += omega M^-1 r,  r -= omega t
 * beta = (alpha / omega) (s, r) / (s, previous r)
 * p = r + beta (p - omega v)
 * </pre>
 *
 * <p>It breaks down when a denominator vanishes. The solver then restarts it for as long as that helps.
 */
public final class BiCgStab implements KrylovIteration {
    public static final Recipe<MethodFactory> RECIPE = Recipe.of(
            "bicgstab",
            "stabilised biconjugate gradients, for any matrix, in little memory",
            (system, m, settings) -> new BiCgStab(system, m));

    /** Once the residual is this nearly orthogonal to the shadow, their product is all rounding error. */
    private static final double ORTHOGONAL = 1e-18;

    private final Space space;
    private final ComplexSpace scalars;
    private final Operator a;
    private final Operator m;
    private final double[] shadow;
    private final double[] p;
    private final double[] v;
    private final double[] t;
    private final double[] z;
    private final Complex rho = new Complex();
    private final Complex alpha = new Complex();
    private final Complex omega = new Complex();
    private final Complex beta = new Complex();
    private final Complex product = new Complex();

    private BiCgStab(LinearSystem system, Operator m) {
        this.space = system.space();
        scalars = new ComplexSpace(space, system.isComplex());
        this.a = system.operator();
        this.m = m;
        shadow = space.newVector();
        p = space.newVector();
        v = space.newVector();
        t = space.newVector();
        z = space.newVector();
    }

    @Override
    public void run(double[] b, double[] x, double[] r, double norm, Monitor monitor) {
        space.scale(1 / norm, r, shadow); // shadow = r / ||r||
        space.copy(r, p); // p = r
        rho.set(norm, 0);
        while (true) {
            double[] y = precondition(p); // y = M^-1 p
            a.apply(y, v); // v = A y
            alpha.set(rho).divide(scalars.dot(shadow, v, product)); // alpha = rho / (shadow, v)
            if (!Iteration.isUsable(alpha.modulus())) {
                return;
            }
            double residualNorm = scalars.step(alpha, y, v, x, r); // x += alpha y, r -= alpha v
            omega.set(0, 0);
            if (residualNorm > monitor.target()) {
                y = precondition(r); // y = M^-1 r
                a.apply(y, t); // t = A y
                scalars.projection(t, r, omega); // omega = (t, r) / (t, t)
                // x += omega y, r -= omega t
                residualNorm = Iteration.isUsable(omega.modulus()) ? scalars.step(omega, y, t, x, r) : residualNorm;
            }
            if (!monitor.proceed(residualNorm)) {
                return;
            }
            scalars.dot(shadow, r, product);
            beta.set(product).divide(rho).multiply(alpha).divide(omega); // beta = (shadow, r) / rho * alpha / omega
            rho.set(product);
            if (!Iteration.isUsable(beta.modulus()) || rho.modulus() < ORTHOGONAL * residualNorm) {
                return;
            }
            scalars.turn(r, beta, p, omega, v); // p = r + beta (p - omega v)
        }
    }

    private double[] precondition(double[] vector) {
        if (m instanceof Identity) {
            return vector;
        }
        m.apply(vector, z);
        return z;
    }
}
