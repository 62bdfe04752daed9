package org.krylane.saddle;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.krylane.kernels.vector.Space;
import org.krylane.krylov.ConjugateGradient;
import org.krylane.krylov.DeflatedCg;
import org.krylane.krylov.Iteration;
import org.krylane.krylov.MethodFactory;
import org.krylane.krylov.Monitor;
import org.krylane.operator.Composite;
import org.krylane.operator.ConstantNullSpace;
import org.krylane.operator.Description;
import org.krylane.operator.LevelSummary;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.MatrixFree;
import org.krylane.operator.Operator;
import org.krylane.operator.Partition;
import org.krylane.operator.SystemMatrix;
import org.krylane.ranks.DistributedAlgebra;
import org.krylane.ranks.DistributedCsr;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.Recipe;
import org.krylane.recipe.Settings;

/**
 * Conjugate gradients on the whole regularised system, (6) to (11) of Gurin, Il'in, Kozlov and Kuzmin:
 *
 * <pre>
 * [A + w B' B   B'        ] [u]   [f + w B' g]
 * [B            gamma E E'] [p] = [g         ]
 * </pre>
 *
 * <p>Here w is {@link #GRAD_DIV}, and each column of E has ones on the pressures of one closed region. The matrix stays
 * indefinite for every gamma, so the method can break down, and then says so.
 */
public final class RegularisedCg implements Iteration {
    public static final Parameter<Double> GRAD_DIV = Parameter.real(
                    "grad-div", 0, value -> value >= 0, "of at least 0", "the weight of B' B in the velocity block")
            .inCallersUnits();
    public static final Parameter<Boolean> DEFLATE = Parameter.flag("deflate", false, "deflate the constant pressure");

    private final SaddleBlocks blocks;
    private final double weight;
    private final Operator preconditioner;
    private final LinearSystem regularised;
    private final Iteration cg;
    private final double[] rhs;
    private final double[] correction;
    private final double[][] velocity;
    private final double[] pressure;

    /** {@code factorisation} sets up the block factorisation for the system with its grad-div term. */
    public RegularisedCg(SaddleBlocks blocks, Settings settings, Function<LinearSystem, Operator> factorisation) {
        this.blocks = blocks;
        SystemMatrix problem = blocks.problem();
        double[] weights = blocks.weights(settings.get(GRAD_DIV));
        weight = blocks.weight(settings.get(GRAD_DIV));
        SystemMatrix system = weight == 0 ? problem : withGradDiv(blocks, weights);

        rhs = problem.space().newVector();
        correction = problem.space().newVector();
        velocity = new double[2][blocks.velocity().size()];
        pressure = blocks.pressure().newVector();
        double[] scratch = problem.space().newVector();
        ConstantNullSpace closed = SaddleBlocks.closedRegions(problem);
        double gamma =
                settings.get(SchurPreconditioner.GAMMA) * problem.context().unit();
        regularised = MatrixFree.of(
                problem.context(),
                problem.ranks(),
                problem.size(),
                Composite.of(
                        (x, y) -> {
                            system.operator().apply(x, y);
                            if (closed != null && gamma != 0) {
                                closed.project(x, scratch);
                                closed.addSums(gamma, y);
                            }
                        },
                        problem.isSymmetric()));
        double[] constant = problem.space().newVector();
        Arrays.fill(pressure, 1);
        blocks.partition().second().scatter(pressure, constant);
        Recipe<MethodFactory> method = settings.get(DEFLATE)
                ? DeflatedCg.RECIPE.with(DeflatedCg.VECTORS, new double[][] {constant})
                : ConjugateGradient.CG;
        preconditioner = factorisation.apply(system);
        cg = preconditioner.closeIfFails(() -> method.factory().setUp(regularised, preconditioner, method.settings()));
    }

    private static SystemMatrix withGradDiv(SaddleBlocks blocks, double[] weights) {
        blocks.requireZeroBlock("grad-div above 0");
        SystemMatrix problem = blocks.problem();
        DistributedCsr a = DistributedCsr.of(problem.rows());
        double[] spread = problem.space().newVector();
        blocks.partition().second().scatter(weights, spread);
        DistributedCsr constraints =
                a.with(a.local().filter((row, column) -> spread[row] != 0)).scaledRows(spread);
        DistributedCsr product = DistributedAlgebra.product(problem.team(), a, constraints);
        return problem.similar(DistributedAlgebra.sum(problem.team(), 1, a, -blocks.sign(), product)
                        .square())
                .with(Description.splitAt(problem.description().split()));
    }

    @Override
    public void run(double[] b, double[] x, double[] r, double norm, Monitor monitor) {
        Partition partition = blocks.partition();
        Space space = regularised.space();
        partition.first().gather(r, velocity[0]);
        partition.second().gather(r, pressure);
        partition.upperProduct().add(velocity[0], -blocks.sign() * weight, pressure, velocity[1]);
        partition.first().scatter(velocity[1], r);
        space.zero(correction);
        cg.run(rhs, correction, r, space.combineAndNorm(1, r, 0, r, rhs), monitor);
        space.axpy(1, correction, x);
    }

    @Override
    public List<LevelSummary> levels() {
        return preconditioner.levels();
    }

    @Override
    public void close() {
        preconditioner.close();
    }
}
