package org.krylane.multigrid;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.krylane.kernels.vector.VectorSpace;
import org.krylane.krylov.Iteration;

/**
 * Two cycles on one level, combined as two steps of a Krylov method (Notay and Vassilevski (2008)). It keeps the rate
 * of plain aggregation from falling with the number of levels. With c1 and c2 for the cycles' results,
 *
 * <pre>
 * c1 = cycle(b)       v1 = A c1     alpha1 = (t1, b) / (t1, v1)     r = b - alpha1 v1
 * c2 = cycle(r)       v2 = A c2     beta = (t2, v1) / (t1, v1)      alpha2 = (t2, r) / ((t2, v2) - beta (t2, v1))
 * x = (alpha1 - beta alpha2) c1 + alpha2 c2
 * </pre>
 *
 * The test vectors t are c for a symmetric matrix, which minimises the error's energy, and else v, which minimises the
 * residual. The right-hand side is overwritten.
 *
 * @param <V> an array of doubles or of floats
 */
public final class KCycle<V> implements Runnable {
    /** The second cycle is skipped when the first has left no more than this share of the residual. */
    private static final double GOOD_ENOUGH = 0.25;

    private final Equation<V> level;
    private final Cycle cycle;
    private final V first;
    private final V firstImage;
    private final V secondImage;

    /**
     * A level's A x = b.
     *
     * @param product writes A x, for the iterate x, into its argument
     */
    public record Equation<V>(
            VectorSpace<V> space, Supplier<V> newVector, V b, V x, Consumer<V> product, boolean symmetric) {}

    private KCycle(Equation<V> level, Cycle cycle) {
        this.level = level;
        this.cycle = cycle;
        first = level.newVector.get();
        firstImage = level.newVector.get();
        secondImage = level.newVector.get();
    }

    public static <V> CoarseSolver of(Equation<V> level, Cycle cycle) {
        return new CoarseSolver(new KCycle<>(level, cycle), false);
    }

    @Override
    public void run() {
        VectorSpace<V> space = level.space;
        V b = level.b;
        V x = level.x;
        cycle.run();
        level.product.accept(firstImage);
        double rho1 = space.dots(level.symmetric ? x : firstImage, firstImage, b);
        double alpha1 = space.secondDot() / rho1;
        if (!Iteration.isUsable(alpha1)) {
            return;
        }
        double enough = GOOD_ENOUGH * Math.sqrt(space.dot(b, b));
        space.combine(1, b, -alpha1, firstImage, b);
        if (Math.sqrt(space.dot(b, b)) <= enough) {
            space.combine(alpha1, x, 0, x, x);
            return;
        }
        space.combine(1, x, 0, x, first);
        cycle.run();
        level.product.accept(secondImage);
        V test = level.symmetric ? x : secondImage;
        double beta = space.dots(test, firstImage, secondImage) / rho1;
        double energy = space.secondDot();
        double rho2 = energy - beta * beta * rho1;
        // Where c2 is parallel to c1 to within rounding, it adds nothing.
        boolean independent = Math.abs(rho2) > 100 * space.epsilon() * Math.abs(energy);
        double alpha2 = independent ? space.dot(test, b) / rho2 : 0;
        space.combine(independent ? alpha1 - beta * alpha2 : alpha1, first, alpha2, x, x);
    }
}
