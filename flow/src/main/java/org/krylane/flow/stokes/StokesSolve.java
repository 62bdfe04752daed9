package org.krylane.flow.stokes;

import java.util.function.DoubleConsumer;
import org.krylane.Status;
import org.krylane.flow.FlowResult;
import org.krylane.flow.outer.Ending;
import org.krylane.flow.outer.FlowSettings;
import org.krylane.flow.outer.Pacer;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.Space;
import org.krylane.operator.Context;
import org.krylane.storage.Checks;

/** One solve of a set-up system: rounds of the method, with the true residual of each block judged between them. */
final class StokesSolve {
    /**
     * The work of the driving forces has settled when it would change by at most this multiple of the tolerance. The
     * mass residual is relative to the smaller of the right-hand side and this multiple of the flow.
     */
    private static final double SETTLED = 100;

    private static final double LOOSEST_SETTLING = 1e-3;

    private final StokesSystem system;
    private final StokesMethod method;
    private final FlowSettings settings;
    private final Space space;
    private final double[] b;
    private final double[] x;
    private final double[] r;
    private final Pacer pacer;
    private double momentumResidual;
    private double massResidual;
    private double work;
    private double change;

    /** Takes over b, whose mass equations are not yet weighted, and improves x. */
    StokesSolve(Team team, StokesSystem system, StokesMethod method, FlowSettings settings, double[] b, double[] x) {
        this.system = system;
        this.method = method;
        this.settings = settings;
        this.b = b;
        this.x = x;
        space = new Space(team, system.size(), system.level.ranks);
        r = space.newVector();
        pacer = new Pacer(settings, system.level.ranks);
    }

    /** Solves. {@code estimates} hears the work after each round. */
    FlowResult run(Context context, long start, DoubleConsumer estimates) {
        long inner = context.innerIterations().sum();
        double largest = system.level.ranks.max(Checks.largest("the right-hand side", b));
        double unit = largest == 0 ? 1 : Math.scalb(1.0, Math.getExponent(largest));
        space.scale(largest == 0 ? 0 : 1 / unit, x, x);
        for (int i = 0; i < b.length; i++) {
            b[i] *= (i % 4 == 3 ? method.massWeight() : 1) / unit;
        }
        Status status = iterate(value -> estimates.accept(value * unit * unit));
        space.scale(unit, x, x);
        work *= unit * unit;
        return new Ending(
                status,
                pacer.iterations(),
                context.innerIterations().sum() - inner,
                momentumResidual,
                massResidual,
                (System.nanoTime() - start) / 1e9);
    }

    /** (b, x), corrected by (x, r) so that its error is of second order. With a unit drive it is the flow rate. */
    double work() {
        return work;
    }

    private Status iterate(DoubleConsumer estimates) {
        double tolerance = settings.tolerance();
        double rhsNorm = space.norm(b);
        boolean settling = system.pores.walls.sidesOf(Walls.Kind.VELOCITY) == 0;
        double allowed = Math.min(SETTLED * tolerance, Math.max(tolerance, LOOSEST_SETTLING));
        while (true) {
            double norm = method.operator().residual(space, b, x, r);
            measure(rhsNorm);
            estimates.accept(work);
            double excess =
                    Math.max(Math.max(momentumResidual, massResidual) / tolerance, settling ? change / allowed : 0);

            Status status = pacer.judge(norm == 0 ? 0 : excess, norm);
            if (status != null) {
                return status;
            }
            double aim = pacer.iterations() == 0 ? Math.min(tolerance * rhsNorm, norm / 2) : 0.8 * norm / excess;
            pacer.startRound(aim, method.roundLength());
            method.round().run(b, x, r, norm, pacer);
        }
    }

    private void measure(double rhsNorm) {
        double weight = method.massWeight();
        double[] sums = new double[5];
        for (int i = 0; i < 4 * system.rows(); i += 4) {
            sums[0] += r[i] * r[i] + r[i + 1] * r[i + 1] + r[i + 2] * r[i + 2];
            sums[1] += r[i + 3] * r[i + 3];
            sums[2] += x[i] * x[i] + x[i + 1] * x[i + 1] + x[i + 2] * x[i + 2];
            sums[3] += x[i] * b[i] + x[i + 1] * b[i + 1] + x[i + 2] * b[i + 2] + x[i + 3] * b[i + 3] / weight;
            sums[4] += x[i] * r[i] + x[i + 1] * r[i + 1] + x[i + 2] * r[i + 2] + x[i + 3] * r[i + 3] / weight;
        }
        system.level.ranks.sum(sums, sums.length);
        // Where pressure balances the forces nothing flows, and the flow is no measure of anything.
        double stillness = 1e-7 * rhsNorm / weight;
        double flow = Math.max(Math.min(rhsNorm / weight, SETTLED * Math.sqrt(sums[2])), stillness);
        momentumResidual = sums[0] == 0 ? 0 : Math.sqrt(sums[0]) / rhsNorm;
        massResidual = sums[1] == 0 ? 0 : Math.sqrt(sums[1]) / weight / flow;
        work = sums[3] + sums[4];
        change = sums[4] == 0 ? 0 : Math.abs(sums[4]) / Math.max(Math.abs(work), 1e-2 * stillness * rhsNorm);
    }
}
