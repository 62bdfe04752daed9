package org.krylane.series;

import java.util.Arrays;
import java.util.List;
import org.krylane.auto.Attempt;
import org.krylane.auto.FallbackSequence;
import org.krylane.profile.HeapFootprint;
import org.krylane.ranks.Ranks;

/**
 * The bytes of the arrays that a solver keeps alive, on all ranks together.
 *
 * @param matrix the caller's matrix, its layout, and any scaled or updated copies
 * @param other the vectors of the answer, the stopping test and the history
 */
public record MemoryUse(long matrix, long preconditioner, long method, long other) {
    /** Gives each array to the first of the arguments that reaches it. All ranks call this together. */
    static MemoryUse of(Ranks ranks, List<Object> matrices, FallbackSequence fallback, Object everything) {
        Attempt pair = fallback.inUse();
        double[] bytes = Arrays.stream(HeapFootprint.of(
                        matrices,
                        pair == null ? List.of() : pair.preconditioner(),
                        pair == null ? List.of() : pair.iteration(),
                        everything))
                .asDoubleStream()
                .toArray();
        ranks.sum(bytes, bytes.length);
        return new MemoryUse((long) bytes[0], (long) bytes[1], (long) bytes[2], (long) bytes[3]);
    }
}
