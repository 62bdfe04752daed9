package org.krylane.multigrid;

import java.lang.foreign.ValueLayout;
import java.util.function.Function;
import org.krylane.operator.Description;
import org.krylane.operator.SystemMatrix;
import org.krylane.ranks.Redistribution;
import org.krylane.ranks.Span;

/** Gathers a small distributed level on every rank. Each then runs the coarser levels alone, and sends no messages. */
final class GatherLevel extends TransferLevel {
    private final VectorLevel whole;
    private final Redistribution gather;
    private final int first;

    GatherLevel(LevelMatrix matrix, Function<LevelMatrix, VectorLevel> serial) {
        super(matrix);
        SystemMatrix a = takeMatrix().a();

        whole = serial.apply(new LevelMatrix(
                a.similar(a.rows().gather(true)).with(Description.ofBlocks(a.blockSize())), matrix.gatherErrors()));
        gather = new Redistribution(a.ranks(), a.rows().span(), new Span(0, a.globalSize()), ValueLayout.JAVA_DOUBLE);
        first = (int) a.rows().span().first();
    }

    @Override
    public Level coarsen() {
        return whole;
    }

    @Override
    public void restrict() {
        gather.run(b(), 0, whole.b(), 0);
    }

    @Override
    public void prolong() {
        System.arraycopy(whole.x(), first, x(), 0, x().length);
    }
}
