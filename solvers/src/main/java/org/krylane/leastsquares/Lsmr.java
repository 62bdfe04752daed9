package org.krylane.leastsquares;

import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.Space;
import org.krylane.krylov.Iteration;
import org.krylane.krylov.Monitor;
import org.krylane.operator.Operator;

/**
 * LSMR, of Fong and Saunders (2011), which minimises ||B x - c||. It is MINRES on the normal equations, but never forms
 * them, so ||B' r|| falls in every step. From x = 0 it stays in the range of B', and so finds the shortest answer. Each
 * step extends the bidiagonalisation of Golub and Kahan,
 *
 * <pre>
 * beta u = B v - alpha u,    alpha v = B' u - beta v
 * </pre>
 *
 * and two plane rotations give the next direction.
 */
final class Lsmr {
    private final Operator forward;
    private final Operator backward;
    private final Space tall;
    private final Space wide;
    private final double[] image;
    private final double[] v;
    private final double[] back;
    private final double[] h;
    private final double[] direction;

    Lsmr(Team team, int rows, int columns, Operator forward, Operator backward) {
        this.forward = forward;
        this.backward = backward;
        tall = new Space(team, rows);
        wide = new Space(team, columns);
        image = tall.newVector();
        v = wide.newVector();
        back = wide.newVector();
        h = wide.newVector();
        direction = wide.newVector();
    }

    /**
     * Writes the answer over x. The monitor hears the smaller of ||B' r|| / (||B|| ||r||) and ||r|| / scale, which is
     * about the relative change of the data that would make x exact.
     *
     * @param u holds c, and is workspace
     */
    void run(double[] u, double[] x, double scale, Monitor monitor) {
        wide.zero(x);
        wide.zero(direction);
        double beta = normalise(tall, tall.norm(u), u);
        backward.apply(u, v);
        double alpha = normalise(wide, wide.norm(v), v);
        wide.copy(v, h);
        double diagonal = alpha;
        double gradient = alpha * beta;
        double residual = beta; // that of LSQR, which is a little smaller than the true one
        double norm = alpha;
        double rho = 1;
        double rhoBar = 1;
        double cosBar = 1;
        double sinBar = 0;
        for (boolean more = Iteration.isUsable(gradient); more; ) {
            forward.apply(v, image);
            beta = normalise(tall, tall.combineAndNorm(1, image, -alpha, u, u), u); // beta u = B v - alpha u
            norm = Math.max(norm, Math.hypot(alpha, beta));
            backward.apply(u, back);
            alpha = normalise(wide, wide.combineAndNorm(1, back, -beta, v, v), v); // alpha v = B' u - beta v

            double previous = rho * rhoBar;
            rho = Math.hypot(diagonal, beta); // the first rotation removes beta
            double theta = beta / rho * alpha;
            residual *= beta / rho;
            diagonal = diagonal / rho * alpha;

            double thetaBar = sinBar * rho;
            rhoBar = Math.hypot(cosBar * rho, theta); // the second removes theta
            cosBar = cosBar * rho / rhoBar;
            sinBar = theta / rhoBar;

            wide.xpay(h, -thetaBar * rho / previous, direction);
            wide.axpy(cosBar * gradient / (rho * rhoBar), direction, x);
            wide.xpay(v, -theta / rho, h);
            gradient *= -sinBar;
            more = monitor.proceed(
                    gradient == 0 ? 0 : Math.min(Math.abs(gradient) / norm / residual, residual / scale));
        }
    }

    private static double normalise(Space space, double norm, double[] vector) {
        space.scale(norm == 0 ? 0 : 1 / norm, vector, vector);
        return norm;
    }
}
