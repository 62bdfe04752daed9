package org.krylane.renumbering;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.krylane.kernels.matrix.BlockCsr;
import org.krylane.kernels.matrix.Csr;
import org.krylane.operator.Description;
import org.krylane.operator.SystemMatrix;
import org.krylane.ranks.Halo;
import org.krylane.ranks.Ranks;
import org.krylane.ranks.RowBlock;

/** A renumbering across ranks, after which each holds whole nodes. */
final class Repartition implements Renumbering {
    private final long[] target;
    private final long[] firsts;
    private final int blockSize;

    /** The rows that this rank is to hold are the ghosts of this, in their old order. */
    private final Halo halo;

    private final Halo.Channel channel;

    /** The new place of each of those rows on this rank. */
    private final int[] place;

    private final double[] arrived;

    /**
     * Each of this rank's rows gets the global number in {@code target}, and the ranks then begin at {@code firsts}.
     */
    Repartition(RowBlock block, long[] target, long[] firsts, int blockSize) {
        this.firsts = firsts;
        this.target = target;
        this.blockSize = blockSize;
        Ranks ranks = block.ranks();
        long first = block.span().first();
        double[][] moves = new double[ranks.size()][];
        Arrays.setAll(
                moves,
                r -> IntStream.range(0, target.length)
                        .filter(row -> target[row] >= firsts[r] && target[row] < firsts[r + 1])
                        .boxed()
                        .flatMapToDouble(
                                row -> DoubleStream.of((double) (first + row), (double) (target[row] - firsts[r])))
                        .toArray());
        double[] pairs = Ranks.join(ranks.swap(moves));
        place = IntStream.range(0, pairs.length / 2)
                .map(i -> (int) pairs[2 * i + 1])
                .toArray();
        halo = new Halo(
                ranks,
                block.firsts(),
                IntStream.range(0, place.length)
                        .mapToLong(i -> (long) pairs[2 * i])
                        .toArray());
        channel = halo.channel(1, Double.BYTES);
        arrived = new double[place.length];
    }

    /** Where each rank begins if all have even shares of whole nodes, and then the number of rows. */
    static long[] evenCuts(RowBlock block, int blockSize) {
        int ranks = block.ranks().size();
        return IntStream.rangeClosed(0, ranks)
                .mapToLong(r -> block.globalRows() / blockSize * r / ranks * blockSize)
                .toArray();
    }

    @Override
    public SystemMatrix apply(SystemMatrix a) {
        RowBlock block = a.rows();
        double[] ghostTarget = block.halo().fetch(row -> (double) target[row]);
        Csr extended = block.extended();
        double[][] fetched = halo.fetchLists(row -> {
            double[] pairs = new double[2 * extended.length(row)];
            for (int k = extended.start()[row], at = 0; at < pairs.length; k++, at += 2) {
                int column = extended.index()[k];
                pairs[at] = column < target.length ? (double) target[column] : ghostTarget[column - target.length];
                pairs[at + 1] = extended.value()[k];
            }
            return pairs;
        });
        double[][] rows = new double[place.length][];
        for (int i = 0; i < rows.length; i++) {
            rows[place[i]] = fetched[i];
        }
        RowBlock moved = RowBlock.ofEntries(block.ranks(), firsts, rows);
        return a.similar(blockSize == 1 ? moved : withWholeBlocks(a, moved)).with(Description.ofBlocks(blockSize));
    }

    private RowBlock withWholeBlocks(SystemMatrix a, RowBlock block) {
        long[] ghosts = Arrays.stream(block.ghosts())
                .map(ghost -> ghost / blockSize)
                .distinct()
                .flatMap(node -> LongStream.range(node * blockSize, (node + 1) * blockSize))
                .toArray();
        Csr remote = block.remote();
        int[] columns = Arrays.stream(remote.index())
                .map(ghost -> Arrays.binarySearch(ghosts, block.ghosts()[ghost]))
                .toArray();
        Csr widened = new Csr(remote.rows(), ghosts.length, remote.start(), columns, remote.value());
        return RowBlock.of(
                block.ranks(),
                firsts,
                BlockCsr.of(a.team(), block.own(), blockSize).entries(),
                BlockCsr.of(a.team(), widened, blockSize).entries(),
                ghosts);
    }

    @Override
    public void gather(double[] given, double[] renumbered) {
        channel.start(given);
        channel.finish(arrived, 0);
        for (int i = 0; i < place.length; i++) {
            renumbered[place[i]] = arrived[i];
        }
    }

    @Override
    public void scatter(double[] renumbered, double[] given) {
        for (int i = 0; i < place.length; i++) {
            arrived[i] = renumbered[place[i]];
        }
        Arrays.fill(given, 0);
        channel.addToOwners(arrived, 0, given);
    }
}
