package org.krylane.multigrid;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.simd.Rates;
import org.krylane.kernels.sweep.SliceSmoother;
import org.krylane.kernels.sweep.SliceTransfer;
import org.krylane.kernels.sweep.SliceVectors;
import org.krylane.kernels.sweep.SlicedMatrix;
import org.krylane.kernels.team.Team;
import org.krylane.operator.LevelSummary;
import org.krylane.operator.SystemMatrix;

/**
 * A level of a V-cycle for one symmetric equation, in floats. Its Gauss-Seidel sweeps and its transfers take a vector
 * of rows at a time, and gather their unknowns. The coarse matrices come from the doubles. The first level that is too
 * small or too uneven for slices is a {@link VectorLevel}, as are all under it.
 */
public final class SliceLevel implements FinestLevel {
    /** On a smaller level, most colours would not fill a slice. */
    private static final int SMALLEST = 4000;

    /** A conductor in an insulator has a mode as much softer as its entries are larger, which floats must resolve. */
    private static final double CONTRAST = 1e7;

    private final Method method;
    private final SlicedMatrix sliced;
    private final SliceSmoother smoother;
    private final LevelSummary summary;
    private @Nullable LevelMatrix pending;
    private Coarsening.@Nullable Step step;
    private @Nullable Link link;

    /** What all levels share. The scale is the power of two that brings their entries into the range of floats. */
    private record Method(Team team, AlgebraicMethod algebraic, double scale) {}

    /** The coarse level is a slice level with those vectors, or else one in doubles for which they stand. */
    private record Link(SliceTransfer transfer, CoarseOperator operator, SliceVectors vectors, FinestLevel coarse) {}

    private SliceLevel(Method method, SlicedMatrix sliced, LevelSummary summary, boolean multivectors) {
        this.method = method;
        this.sliced = sliced;
        this.summary = summary;
        smoother = new SliceSmoother(method.team, sliced, multivectors);
    }

    /** The finest level for a matrix on one rank, in slices if those suit it and the machine. */
    public static FinestLevel of(AlgebraicMethod algebraic, SystemMatrix a, Coarsening coarsening) {
        LevelMatrix matrix = LevelMatrix.given(a);
        double largest = Rates.GATHERED < Rates.INDEXED ? largestIfEven(a) : Double.NaN;
        if (Double.isNaN(largest)) {
            return algebraic.level(matrix, coarsening);
        }
        return of(new Method(a.team(), algebraic, Math.scalb(1.0, -Math.getExponent(largest))), matrix, coarsening);
    }

    /** The largest diagonal entry, or NaN if floats cannot bear their spread. */
    private static double largestIfEven(SystemMatrix a) {
        double[] diagonal = a.diagonal();
        double largest = 0;
        double smallest = Double.MAX_VALUE;
        for (double entry : diagonal) {
            largest = entry > largest ? entry : largest;
            smallest = entry < smallest && entry != 0 ? entry : smallest;
        }
        return largest > 0 && largest <= CONTRAST * smallest ? largest : Double.NaN;
    }

    private static FinestLevel of(Method method, LevelMatrix matrix, @Nullable Coarsening coarsening) {
        SystemMatrix a = matrix.a();
        if (coarsening == null || a.size() <= Math.max(SMALLEST, method.algebraic.coarsest())) {
            return method.algebraic.level(matrix, coarsening);
        }
        Coarsening.Step step = coarsening.coarsen(a);
        int coarse = step.transfer().coarseSize();
        SlicedMatrix sliced = coarse == 0 || coarse > AlgebraicMethod.STALLED * a.size()
                ? null
                : SlicedMatrix.of(method.team, a.csr(), method.scale);
        if (sliced == null) {
            return method.algebraic.level(matrix, same -> step);
        }
        SliceLevel level = new SliceLevel(
                method,
                sliced,
                new LevelSummary(
                        "slices in floats, " + step.name(), a.size(), a.csr().nonzeros()),
                false);
        level.pending = matrix;
        level.step = step;
        return level;
    }

    @Override
    public Level coarsen() {
        if (link == null) {
            Coarsening.Step down = Objects.requireNonNull(step);
            CoarseOperator operator = new CoarseOperator(down.transfer());
            FinestLevel coarse = of(method, operator.of(takeMatrix()), down.next());
            SliceVectors vectors = vectorsOf(coarse, down.transfer().coarseSize(), false);
            Csr p = down.transfer().matrix();
            link = new Link(
                    new SliceTransfer(smoother, p, down.transfer().transposed(), vectors), operator, vectors, coarse);
            step = null;
        }
        return link.coarse;
    }

    private SliceVectors vectorsOf(FinestLevel coarse, int size, boolean multivectors) {
        if (coarse instanceof VectorLevel doubles) {
            doubles.withVectors();
        }
        return coarse instanceof SliceLevel floats
                ? floats.smoother.vectors()
                : SliceVectors.natural(method.team, size, multivectors);
    }

    private LevelMatrix takeMatrix() {
        LevelMatrix matrix = Objects.requireNonNull(pending);
        pending = null;
        return matrix;
    }

    private Link link() {
        return Objects.requireNonNull(link);
    }

    @Override
    public void assign(SystemMatrix a) {
        double largest = method.scale * largestIfEven(a);
        pending = largest > 1 / CONTRAST && largest < CONTRAST ? LevelMatrix.given(a) : null;
    }

    @Override
    public boolean renew() {
        if (pending == null) {
            return false;
        }
        LevelMatrix matrix = takeMatrix();
        sliced.refill(matrix.a().csr());
        LevelMatrix coarse = link().operator.renew(matrix);
        if (link().coarse instanceof SliceLevel floats) {
            floats.pending = coarse;
        }
        return link().coarse instanceof VectorLevel doubles ? doubles.assign(coarse) : coarse != null;
    }

    @Override
    public void load(double[] b, double[] x) {
        smoother.vectors().loadRhs(b);
    }

    @Override
    public void store(double[] x) {
        smoother.vectors().storeIterate(method.scale, x);
    }

    @Override
    public void presmooth() {
        smoother.descend();
    }

    @Override
    public void restrict() {
        link().transfer.restrict();
        if (link().coarse instanceof VectorLevel doubles) {
            link().vectors.storeRhs(doubles.b());
        }
    }

    @Override
    public void prolong() {
        if (link().coarse instanceof VectorLevel doubles) {
            link().vectors.loadIterate(1 / method.scale, doubles.x());
        }
        link().transfer.prolong();
    }

    @Override
    public void postsmooth() {
        smoother.ascend();
    }

    @Override
    public LevelSummary summary() {
        return summary;
    }

    @Override
    public @Nullable FinestLevel forMultivectors() {
        FinestLevel coarse = link().coarse.forMultivectors();
        if (coarse == null) {
            return null;
        }
        SliceLevel wide = new SliceLevel(method, sliced, summary, true);
        SliceVectors vectors = vectorsOf(coarse, link().vectors.size(), true);
        wide.link =
                new Link(new SliceTransfer(link().transfer, wide.smoother, vectors), link().operator, vectors, coarse);
        return wide;
    }
}
