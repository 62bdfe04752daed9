package org.krylane.kernels.sweep;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;

/** Gauss-Seidel on any pattern, block by block and within a block by colours. */
public final class ColouredRelaxation extends GaussSeidelSweeps {
    private final Colouring colouring;
    private final ColouredBlock[][] blocks;
    private final double[][] rest;
    private final boolean multivectors;
    private @Nullable Kept kept;

    /** What is kept from the first new values on: the rows' turns, and a workspace for each subdomain. */
    private record Kept(int[] turn, ColouredBlock.Workspace[] workspaces) {}

    /** With {@code keepOrder} neighbours are relaxed in the order of their numbers, which suits transport. */
    public ColouredRelaxation(Team team, Csr a, boolean keepOrder) {
        super(new Subdomains(team, a, a.nonzeros()));
        colouring = new Colouring(team, subdomains, ColouredBlock.ROWS, keepOrder);
        multivectors = false;
        int[] turn = colouring.turns(a);
        blocks = new ColouredBlock[subdomains.count()][];
        rest = new double[blocks.length][];
        subdomains.forEach(s -> {
            ColouredBlock.Workspace rows = new ColouredBlock.Workspace();
            rest[s] = ColouredBlock.newRest();
            blocks[s] = new ColouredBlock[colouring.blocksIn(s)];
            Arrays.setAll(blocks[s], k -> {
                team.poll();
                return new ColouredBlock(a, colouring.first(s, k), colouring.first(s, k + 1), turn, rows);
            });
        });
    }

    private ColouredRelaxation(ColouredRelaxation single) {
        super(single.subdomains);
        colouring = single.colouring;
        multivectors = true;
        blocks = single.blocks;
        rest = new double[blocks.length][];
        Arrays.setAll(rest, s -> ColouredBlock.newMultivectorRest());
    }

    @Override
    public ColouredRelaxation forMultivectors() {
        return new ColouredRelaxation(this);
    }

    @Override
    public void refill(Csr a) {
        if (kept == null) {
            kept = new Kept(colouring.turns(a), new ColouredBlock.Workspace[blocks.length]);
            Arrays.setAll(kept.workspaces, s -> new ColouredBlock.Workspace());
        }
        Kept known = kept;
        subdomains.forEach(s -> {
            for (ColouredBlock block : blocks[s]) {
                block.refill(a, known.turn, known.workspaces[s]);
            }
        });
    }

    @Override
    void run(int subdomain, Pass pass, double[] b, double[] x, double[] out) {
        ColouredBlock[] own = blocks[subdomain];
        for (int k = 0; k < own.length; k++) {
            ColouredBlock block = own[pass == Pass.BACKWARD ? own.length - 1 - k : k];
            if (multivectors) {
                block.runOnMultivectors(pass, b, x, out, rest[subdomain]);
            } else {
                block.run(pass, b, x, out, rest[subdomain]);
            }
        }
    }
}
