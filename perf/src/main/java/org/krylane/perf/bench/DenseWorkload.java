package org.krylane.perf.bench;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.krylane.bridge.mkl.MklMatrixRoutines.Entries;

/**
 * A kernel on dense matrices, whose limit is the peak rate of arithmetic. Its variants are the precisions. Each has its
 * own peer and its own peak, so a lineup holds one of them.
 */
interface DenseWorkload extends Workload {
    /**
     * One side's work, which overwrites an operand.
     *
     * @param restore puts that operand back
     * @param result a view of the answer, arranged as LAPACK arranges it
     */
    record Run(String name, Runnable restore, Runnable work, Entries result) {}

    /** The textbook's count of floating-point operations, by which both sides are rated. */
    long flops(int order);

    /** The entries of all operands. */
    long entries(int order);

    <V> Run ours(DenseFixture<V> fixture);

    Run peer(DenseFixture<?> fixture);

    /** See {@link Lineup#contract}. */
    default @Nullable Contract contract(int order) {
        return null;
    }

    @Override
    default List<String> variants() {
        return List.of("double", "float");
    }

    @Override
    default Lineup prepare(String matrix, List<String> variants, int threads) {
        if (variants.size() != 1) {
            throw new IllegalArgumentException("a dense kernel is timed in one precision at a time, not " + variants);
        }
        DenseFixture<?> fixture = DenseFixture.of(Kernel.orderOf(matrix), variants.getFirst(), threads);
        long bytes = entries(fixture.order) * fixture.kernels.bytes();
        return new Lineup() {
            @Override
            public Implementation ours(String variant) {
                return rated(DenseWorkload.this.ours(fixture));
            }

            @Override
            public Implementation peer() {
                return rated(DenseWorkload.this.peer(fixture));
            }

            private Implementation rated(Run run) {
                return new Implementation(
                        run.name, fixture.precision(), run.restore, run.work, bytes, bytes, flops(fixture.order));
            }

            @Override
            public @Nullable Contract contract() {
                return DenseWorkload.this.contract(fixture.order);
            }

            @Override
            public List<Implementation> limits(long footprint) {
                return List.of(Peak.loop(fixture.team, fixture.isInFloats()));
            }

            @Override
            public void close() {
                fixture.close();
            }
        };
    }
}
