package org.krylane.renumbering;

import org.krylane.kernels.matrix.BlockCsr;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.kernels.matrix.PermutedTranspose;
import org.krylane.kernels.team.Team;
import org.krylane.operator.Description;
import org.krylane.operator.Selection;
import org.krylane.operator.SystemMatrix;

/** A renumbering on one rank. The renumbered matrix stores whole blocks of a given size. */
public final class Permutation implements Renumbering {
    private final Team team;
    private final int[] order;
    private final int blockSize;
    private final Selection selection;

    /** Unknown {@code order[i]} takes place i. */
    Permutation(Team team, int[] order, int blockSize) {
        this.team = team;
        this.order = order;
        this.blockSize = blockSize;
        selection = new Selection(team, order, null);
    }

    @Override
    public SystemMatrix apply(SystemMatrix a) {
        SystemMatrix renumbered = a.similar(apply(a.csr(), a.isSymmetric())).with(Description.ofBlocks(blockSize));
        renumbered.products().expectFew(); // the few products of a good preconditioner would not repay a third copy
        return renumbered;
    }

    private Csr apply(Csr a, boolean symmetric) {
        if (blockSize == 1) {
            return symmetric ? PermutedTranspose.of(team, a, order) : CsrAlgebra.select(team, a, order, order);
        }
        int[] place = CsrAlgebra.positions(order, order.length);
        return BlockCsr.of(team, a, BlockCsr.graphOf(team, a, blockSize, order, place), blockSize, order, place)
                .entries();
    }

    /** The caller's number of the unknown at each place. Callers must not change it. */
    public int[] order() {
        return order;
    }

    @Override
    public void gather(double[] given, double[] renumbered) {
        selection.gather(given, renumbered);
    }

    @Override
    public void scatter(double[] renumbered, double[] given) {
        selection.scatter(renumbered, given);
    }
}
