package org.krylane.perf.race;

import java.lang.foreign.MemorySegment;
import java.util.function.Function;
import org.krylane.bridge.foreign.NativeMemory;

/** What the native direct solvers share: a right-hand side and an answer that stay in native memory. */
abstract class NativePhases implements PhasedSolver {
    final MemorySegment b;
    final MemorySegment x;
    private final NativeMemory memory;
    private final int rows;

    NativePhases(NativeMemory memory, double[] rhs) {
        this.memory = memory;
        rows = rhs.length;
        b = memory.doubles(rhs);
        x = memory.doubles(rhs);
    }

    static PhasedConfiguration configuration(String settings, Function<NativeMemory, PhasedSolver> constructor) {
        return PhasedConfiguration.of(settings, () -> NativeMemory.build(constructor));
    }

    @Override
    public final double[] answer() {
        double[] answer = new double[rows];
        NativeMemory.get(x, answer);
        return answer;
    }

    @Override
    public final void close() {
        memory.close();
    }
}
