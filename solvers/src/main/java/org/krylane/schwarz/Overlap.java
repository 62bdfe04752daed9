package org.krylane.schwarz;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;
import org.krylane.ranks.Halo;
import org.krylane.ranks.RowBlock;
import org.krylane.ranks.Span;

/**
 * A rank's rows with some layers of other ranks' rows around them.
 *
 * @param matrix the rank's own unknowns, then the others in the order of their global numbers
 * @param halo the exchange for those others
 */
record Overlap(Csr matrix, Halo halo) {
    static Overlap of(RowBlock block, int layers) {
        if (!block.ranks().areSeveral()) {
            return new Overlap(block.own(), block.halo());
        }
        Span mine = block.span();
        long[] ghosts = {};
        long[] reached = block.ghosts();
        Halo halo = new Halo(block.ranks(), block.firsts(), ghosts);
        double[][] rows = {};
        for (int layer = 0; layer < layers; layer++) {
            ghosts = reached;
            halo = new Halo(block.ranks(), block.firsts(), ghosts);
            rows = halo.fetchLists(block::entries);
            LongStream columns = Arrays.stream(rows)
                    .flatMapToLong(pairs -> IntStream.range(0, pairs.length / 2).mapToLong(k -> (long) pairs[2 * k]));
            reached = RowBlock.distinct(LongStream.concat(Arrays.stream(ghosts), columns.filter(j -> !mine.contains(j)))
                    .toArray());
        }
        return new Overlap(assemble(block, ghosts, rows), halo);
    }

    private static Csr assemble(RowBlock block, long[] ghosts, double[][] ghostRows) {
        Span mine = block.span();
        int own = mine.length();
        int size = own + ghosts.length;
        return Csr.assemble(Team.SERIAL, size, size, block.own().nonzeros(), (row, sum) -> {
            double[] pairs = row < own ? block.entries(row) : ghostRows[row - own];
            for (int at = 0; at < pairs.length; at += 2) {
                long column = (long) pairs[at];
                int ghost = Arrays.binarySearch(ghosts, column);
                if (mine.contains(column) || ghost >= 0) {
                    sum.add(ghost >= 0 ? own + ghost : (int) (column - mine.first()), pairs[at + 1]);
                }
            }
        });
    }
}
