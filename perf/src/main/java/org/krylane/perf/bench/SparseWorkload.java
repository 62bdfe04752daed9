package org.krylane.perf.bench;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A kernel on a sparse matrix, whose limit is the memory's bandwidth. One peer serves for all its variants. */
interface SparseWorkload extends Workload {
    /** See {@link Lineup#ours}. */
    Implementation ours(Fixture fixture, String variant);

    /** See {@link Lineup#peer}. */
    @Nullable
    Implementation peer(Fixture fixture);

    /** See {@link Lineup#contract}. */
    default @Nullable Contract contract(Fixture fixture, String variant) {
        return null;
    }

    @Override
    default Lineup prepare(String matrix, List<String> variants, int threads) throws IOException {
        Fixture fixture = new Fixture(matrix, threads);
        return new Lineup() {
            @Override
            public Implementation ours(String variant) {
                return SparseWorkload.this.ours(fixture, variant);
            }

            @Override
            public @Nullable Implementation peer() {
                return SparseWorkload.this.peer(fixture);
            }

            @Override
            public @Nullable Contract contract() {
                return SparseWorkload.this.contract(fixture, variants.getFirst());
            }

            @Override
            public List<Implementation> limits(long footprint) {
                return Streaming.loops(fixture.team, footprint);
            }

            @Override
            public void close() {
                fixture.close();
            }
        };
    }
}
