package org.krylane.perf.bench;

import org.krylane.bridge.mkl.MklDense;
import org.krylane.kernels.givens.GivensKernels;
import org.krylane.kernels.team.Blocks;
import org.krylane.kernels.team.Team;

/** One rotation of two rows as long as the matrix is wide. */
final class GivensWorkload implements SparseWorkload {
    private static final double COS = 0.6;
    private static final double SIN = 0.8;

    @Override
    public Implementation ours(Fixture f, String variant) {
        Blocks blocks = Blocks.uniform(f.team, f.size, 2);
        Team.RangeTask rotate = (from, to) -> GivensKernels.BEST.rotate(COS, SIN, f.x, f.y, from, to);
        return new Implementation("rows", "double", () -> blocks.run(rotate), f.vectors(4), f.vectors(2));
    }

    @Override
    public Implementation peer(Fixture f) {
        MklDense blas = new MklDense(f.memory, f.size);
        return Implementation.peer("drot", () -> blas.rotate(COS, SIN, f.nativeX, f.nativeY));
    }

    @Override
    public Contract contract(Fixture f, String variant) {
        return Contract.of(f, f.vectors(4), GivensWorkload::rotate, COS, SIN);
    }

    private static void rotate(double[] x, double[] y) {
        for (int i = 0; i < x.length; i++) {
            double turned = COS * x[i] + SIN * y[i];
            y[i] = COS * y[i] - SIN * x[i];
            x[i] = turned;
        }
    }
}
