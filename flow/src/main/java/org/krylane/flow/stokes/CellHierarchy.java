package org.krylane.flow.stokes;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.cells.CellMatrix;
import org.krylane.kernels.cells.CellSmoother;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.FloatSpace;
import org.krylane.ranks.Redistribution;
import org.krylane.ranks.Span;

/**
 * Aggregation K-cycles in floats on a level and all below it. It ends where no node has a link, which a sweep solves
 * exactly.
 */
final class CellHierarchy {
    /** Below this size a level costs less to repeat on every rank than its messages would. */
    private static final int GATHERED = 4000;

    private static final double SHRINKAGE_FOR_TWO_VISITS = 3;

    private final Team team;
    private final CellLevel level;
    private final @Nullable CellHierarchy gathered;
    private final @Nullable CellCoarsening coarsening;
    private final @Nullable CellHierarchy below;

    CellHierarchy(Team team, CellLevel level) {
        this.team = team;
        this.level = level;
        boolean gather = level.ranks.areSeveral()
                && (level.globalRows() <= GATHERED
                        || level.ranks.all(Arrays.stream(level.boxes).allMatch(box -> box == 0)));
        gathered = gather ? new CellHierarchy(team, level.gathered(team)) : null;
        coarsening = gather || level.globalRows() == 0 ? null : new CellCoarsening(team, level);
        below = coarsening == null || coarsening.coarse.globalRows() == 0
                ? null
                : new CellHierarchy(team, coarsening.coarse);
    }

    /** One cycle for a matrix on this level. */
    BlockSolve cycle(CellMatrix a) {
        return solve(a, (double) level.globalRows());
    }

    /** {@code work} is the size of the nearest level above that is the finest or is visited twice. */
    private BlockSolve solve(CellMatrix a, double work) {
        if (gathered != null) {
            return around(a, gathered.level, gathered.solve(CellMatrices.gather(level, a, gathered.level), work));
        }
        CellSmoother smoother = new CellSmoother(team, a, level.ghostsOf(a.lanes()));
        if (coarsening == null || below == null) {
            return new BlockSolve(smoother.rhs(), smoother.iterate(), smoother::descend);
        }
        boolean twice = level.globalRows() * SHRINKAGE_FOR_TWO_VISITS <= work;
        BlockSolve coarse = below.solve(coarsening.coarsen(a), twice ? (double) level.globalRows() : work);
        Runnable correction = smoother.correction(
                coarsening.coarsePlaces(), coarsening.coarse.graph.rows(), coarse.b(), coarse.run(), coarse.x());
        Runnable visit = () -> {
            smoother.descend();
            correction.run();
            smoother.ascend();
        };
        return twice ? krylov(a, smoother, visit) : new BlockSolve(smoother.rhs(), smoother.iterate(), visit);
    }

    /** Two visits, combined to minimise the error's energy. The right-hand side is overwritten. */
    private BlockSolve krylov(CellMatrix a, CellSmoother smoother, Runnable visit) {
        FloatSpace space = new FloatSpace(team, a.graph().rows() * a.lanes(), level.ranks);
        float[] b = smoother.rhs();
        float[] x = smoother.iterate();
        float[] first = a.newVector();
        float[] firstImage = a.newVector();
        float[] r = a.newVector();
        return new BlockSolve(b, first, () -> {
            visit.run();
            smoother.residual(r);
            space.combine(1, b, -1, r, firstImage);
            double rho1 = space.dots(x, firstImage, b);
            double alpha1 = rho1 > 0 ? space.secondDot() / rho1 : 1;
            space.combine(1, x, 0, x, first);
            space.combine(1, b, -alpha1, firstImage, b);
            visit.run();
            smoother.residual(r);
            double gain = space.dots(x, b, r);
            double energy = gain - space.secondDot();
            double overlap = space.dots(x, firstImage, firstImage) / rho1;
            double rho2 = energy - overlap * overlap * rho1;
            double alpha2 = rho1 > 0 && rho2 > 1e-5 * energy ? gain / rho2 : 0;
            space.combine(alpha2 == 0 ? alpha1 : alpha1 - overlap * alpha2, first, alpha2, x, first);
        });
    }

    /** A solve of this rank's rows by one of the whole level. */
    private BlockSolve around(CellMatrix a, CellLevel whole, BlockSolve solve) {
        int lanes = a.lanes();
        Span mine = new Span(level.first(), (long) level.first() + a.graph().rows());
        Redistribution gather =
                new Redistribution(level.ranks, mine.times(lanes), new Span(0, level.globalRows() * lanes), JAVA_FLOAT);
        float[] b = a.newVector();
        float[] x = a.newVector();
        float[] all = new float[whole.rowOf.length * lanes];
        return new BlockSolve(b, x, () -> {
            gather.run(b, 0, all, 0);
            for (int i = 0; i < all.length; i++) {
                solve.b()[whole.rowOf[i / lanes] * lanes + i % lanes] = all[i];
            }
            solve.run().run();
            for (int i = 0; i < a.graph().rows() * lanes; i++) {
                x[i] = solve.x()[whole.rowOf[level.first() + i / lanes] * lanes + i % lanes];
            }
        });
    }
}
