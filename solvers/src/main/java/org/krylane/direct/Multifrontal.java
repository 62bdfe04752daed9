package org.krylane.direct;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.dense.ComplexStrips;
import org.krylane.kernels.dense.Front;
import org.krylane.kernels.dense.Pivoting;
import org.krylane.kernels.dense.Stability;
import org.krylane.kernels.dense.StripKernels;
import org.krylane.kernels.matrix.ComplexCsr;
import org.krylane.kernels.matrix.Csr;

/**
 * The multifrontal method (Duff and Reid (1983)) in one precision. With R and C for the scaling, and P and Q for the
 * order and the pivoting, it makes P R A C Q = L D M', where L and M are unit lower triangles, and M = L if A is
 * symmetric. Each supernode sums its columns of A and its children's Schur complements into a dense front, eliminates
 * its pivots there, and hands its own Schur complement to its parent. New values are factored in the same memory.
 */
final class Multifrontal<V> {
    private final SymbolicFactorisation symbolic;
    private final StripKernels<V> kernels;
    private final Pivoting pivoting;
    private final Stability stability;
    private final PivotScaling scaling;
    private final double work;
    private final List<Front<V>> fronts;
    private final List<@Nullable Contribution<V>> contributions;
    private final List<FrontAssembly<V>> parts;

    /** The position of a pivot that has stopped the factorisation, or -1. */
    private volatile int failure = -1;

    private @Nullable ComplexCsr complex;
    private double smallest;
    private double largest;

    Multifrontal(SymbolicFactorisation symbolic, StripKernels<V> kernels, Pivoting pivoting, Stability stability) {
        this.stability = stability;
        this.symbolic = symbolic;
        this.kernels = kernels;
        this.pivoting = pivoting;
        scaling = new PivotScaling(symbolic);
        int size = symbolic.tree().size();
        work = IntStream.range(0, size).mapToDouble(this::workOf).sum();
        fronts = Stream.generate(() -> new Front<>(kernels, pivoting))
                .limit(size)
                .toList();
        contributions = new ArrayList<>(Collections.nCopies(size, null));
        Footprint footprint = Footprint.of(symbolic, kernels.height());
        int top = symbolic.schedule().top();
        parts = IntStream.rangeClosed(0, top)
                .mapToObj(part -> new FrontAssembly<>(
                        this,
                        part,
                        part == top ? symbolic.team() : symbolic.team().serial(),
                        footprint))
                .toList();
    }

    /**
     * Factors values on the analysed pattern. Returns -1, or the matrix row at which it gave up: one whose pivot is not
     * positive if there is no pivoting, or one whose pivot floats cannot tell from zero.
     *
     * @param a the matrix, or the moduli of the {@code complex} one
     */
    int factor(Csr a, @Nullable ComplexCsr complex, boolean rescale) {
        this.complex = complex;
        failure = -1;
        symbolic.team().expect(work);
        if (rescale) {
            scaling.find(a, pivoting == Pivoting.NONE);
        }
        if (parts.size() > 1) {
            symbolic.team()
                    .run(parts.size() - 1, (part, count) -> parts.get(part).run(a));
        }
        parts.getLast().run(a);
        measurePivots();
        return failure < 0 ? -1 : symbolic.original(0)[failure];
    }

    /** In proportion to a front's multiply-adds. */
    private double workOf(int supernode) {
        double pivots = symbolic.tree().pivots(supernode);
        double others = symbolic.tree().others(supernode);
        return pivots * (pivots * pivots / 3 + others * (pivots + others));
    }

    /** Looks over a front that has been factored. */
    void finish(int supernode) {
        symbolic.team().advance(workOf(supernode));
        Front<V> front = front(supernode);
        if (pivoting == Pivoting.NONE && front.eliminated() < front.summed()) {
            failure = front.ids(0)[front.eliminated()];
        }
        for (int k = 0; k < front.eliminated() && isSinglePrecision(); k++) {
            if (front.d().isNull(k)) {
                failure = front.ids(0)[k];
            }
        }
    }

    boolean hasFailed() {
        return failure >= 0;
    }

    boolean isSinglePrecision() {
        return kernels.bytes() < kernels.parts() * Double.BYTES;
    }

    boolean isHermitian() {
        return kernels instanceof ComplexStrips<V> strips && strips.isHermitian();
    }

    /** The matrix that is being factored, if it is complex. */
    @Nullable
    ComplexCsr complex() {
        return complex;
    }

    SymbolicFactorisation symbolic() {
        return symbolic;
    }

    StripKernels<V> kernels() {
        return kernels;
    }

    Pivoting pivoting() {
        return pivoting;
    }

    Stability stability() {
        return stability;
    }

    /** A pair counts by its off-diagonal entry, which is its largest. */
    private void measurePivots() {
        smallest = Double.POSITIVE_INFINITY;
        largest = 0;
        for (int s = 0; s < fronts.size(); s++) {
            Front<V> front = fronts.get(s);
            for (int k = 0; k < front.eliminated(); k++) {
                smallest = Math.min(smallest, front.d().size(k));
                largest = Math.max(largest, front.d().size(k));
            }
        }
    }

    double smallestPivot() {
        return smallest;
    }

    double largestPivot() {
        return largest;
    }

    PivotScaling scaling() {
        return scaling;
    }

    Front<V> front(int supernode) {
        return fronts.get(supernode);
    }

    List<Front<V>> fronts() {
        return fronts;
    }

    Contribution<V> contribution(int supernode) {
        return Objects.requireNonNull(contributions.get(supernode));
    }

    void setContribution(int supernode, Contribution<V> contribution) {
        contributions.set(supernode, contribution);
    }
}
