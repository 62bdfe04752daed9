package org.krylane.perf.bench;

import org.krylane.bridge.mkl.MklDense;
import org.krylane.kernels.givens.GivensKernels;
import org.krylane.kernels.team.Blocks;
import org.krylane.kernels.team.Team;

/** One rotation of two rows as long as the matrix is wide. */
final class GivensWorkload implements Workload {
    private static final double COS = 0.6;
    private static final double SIN = 0.8;

    @Override
    public Contender ours(Subject s, String variant) {
        Blocks blocks = Blocks.uniform(s.team, s.size, 2);
        Team.RangeTask rotate = (from, to) -> GivensKernels.BEST.rotate(COS, SIN, s.x, s.y, from, to);
        return new Contender("rows", "double", () -> blocks.run(rotate), s.vectors(4), s.vectors(2));
    }

    @Override
    public Contender peer(Subject s) {
        MklDense blas = new MklDense(s.memory, s.size);
        return Contender.peer("drot", () -> blas.rotate(COS, SIN, s.nativeX, s.nativeY));
    }
}
