package org.krylane.ranks;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which of a rank's items other ranks hold copies of, called ghosts, and the means to bring those up to date. */
public final class Halo {
    private final Ranks ranks;
    /** For each rank, the items that it wants from here. */
    private final int[][] wanted;
    /** For each rank, where its items begin among the ghosts. */
    private final int[] firstGhost;

    /**
     * Tells the owners what this rank wants.
     *
     * @param firsts where each rank's items begin in the global numbering
     * @param ghosts global numbers, which ascend
     */
    public Halo(Ranks ranks, long[] firsts, long[] ghosts) {
        this.ranks = ranks;
        firstGhost = new int[ranks.size() + 1];
        double[][] requests = new double[ranks.size()][];
        for (int r = 0, end = 0; r < requests.length; r++) {
            while (end < ghosts.length && ghosts[end] < firsts[r + 1]) {
                end++;
            }
            firstGhost[r + 1] = end;
            long first = firsts[r];
            requests[r] = Arrays.stream(ghosts, firstGhost[r], end)
                    .mapToDouble(ghost -> (double) (ghost - first))
                    .toArray();
        }
        wanted = Arrays.stream(ranks.swap(requests))
                .map(items -> Arrays.stream(items).mapToInt(item -> (int) item).toArray())
                .toArray(int[][]::new);
    }

    /** The halo of a single rank, which has no ghosts. */
    Halo() {
        ranks = Ranks.ALONE;
        wanted = new int[1][0];
        firstGhost = new int[2];
    }

    /** Says that this rank's item i now stands at {@code place[i]}. */
    public void renumber(int[] place) {
        for (int[] items : wanted) {
            Arrays.setAll(items, i -> place[items[i]]);
        }
    }

    public int ghosts() {
        return firstGhost[ranks.size()];
    }

    /** For each ghost, the values that its owner gives for it, of any length. This is for set-up. */
    public double[][] fetchLists(IntFunction<double[]> listOf) {
        double[][] outgoing = new double[ranks.size()][];
        Arrays.setAll(outgoing, r -> pack(Arrays.stream(wanted[r]), listOf));
        return unpack(Ranks.join(ranks.swap(outgoing)), ghosts());
    }

    /** The other way round: hands some values for each ghost to its owner, who receives them with the item. */
    public void returnLists(IntFunction<double[]> listOf, ObjIntConsumer<double[]> receiver) {
        double[][] outgoing = new double[ranks.size()][];
        Arrays.setAll(outgoing, r -> pack(IntStream.range(firstGhost[r], firstGhost[r + 1]), listOf));
        double[][] incoming = ranks.swap(outgoing);
        for (int r = 0; r < incoming.length; r++) {
            double[][] lists = unpack(incoming[r], wanted[r].length);
            for (int i = 0; i < lists.length; i++) {
                receiver.accept(lists[i], wanted[r][i]);
            }
        }
    }

    /** Lists end to end, each after its length. */
    private static double[] pack(IntStream items, IntFunction<double[]> listOf) {
        return Ranks.join(items.mapToObj(listOf)
                .flatMap(list -> Stream.of(new double[] {list.length}, list))
                .toArray(double[][]::new));
    }

    private static double[][] unpack(double[] all, int count) {
        double[][] lists = new double[count][];
        for (int i = 0, at = 0; i < count; at += 1 + lists[i++].length) {
            lists[i] = Arrays.copyOfRange(all, at + 1, at + 1 + (int) all[at]);
        }
        return lists;
    }

    /** For each ghost, the value that its owner gives for it. This is for set-up. */
    public double[] fetch(IntToDoubleFunction valueOf) {
        double[][] outgoing = new double[ranks.size()][];
        Arrays.setAll(
                outgoing, r -> Arrays.stream(wanted[r]).mapToDouble(valueOf).toArray());
        return Ranks.join(ranks.swap(outgoing));
    }

    /** A channel for vectors with so many consecutive values, each of so many bytes, for an item. */
    public Channel channel(int width, int bytes) {
        return new Channel(width, bytes);
    }

    /** An exchange of either doubles or floats. It allocates nothing. */
    public final class Channel {
        private final int width;
        private final Mailbox mail;
        private final Mailbox replies;

        private Channel(int width, int bytes) {
            this.width = width;
            mail = Mailbox.of(
                    ranks,
                    r -> (long) wanted[r].length * width * bytes,
                    r -> (long) (firstGhost[r + 1] - firstGhost[r]) * width * bytes);
            replies = new Mailbox(ranks.link(), mail.incoming(), mail.outgoing());
        }

        /** Starts to send. Work that needs no ghosts can go on until {@link #finish}. */
        public void start(double[] x) {
            for (int r = 0; r < wanted.length; r++) {
                MemorySegment out = mail.outgoing()[r];
                int[] items = wanted[r];
                for (int lane = 0; lane < width; lane++) {
                    for (int i = 0; i < items.length; i++) {
                        out.setAtIndex(JAVA_DOUBLE, (long) i * width + lane, x[items[i] * width + lane]);
                    }
                }
            }
            mail.start();
        }

        /** Waits, and writes the ghosts from item {@code first} on. */
        public void finish(double[] target, int first) {
            mail.finish();
            for (int r = 0; r < wanted.length; r++) {
                MemorySegment.copy(
                        mail.incoming()[r],
                        JAVA_DOUBLE,
                        0,
                        target,
                        (first + firstGhost[r]) * width,
                        (firstGhost[r + 1] - firstGhost[r]) * width);
            }
        }

        /** Renews the ghosts that stand in the same array from item {@code first} on. */
        public void update(float[] x, int first) {
            for (int r = 0; r < wanted.length; r++) {
                MemorySegment out = mail.outgoing()[r];
                int[] items = wanted[r];
                for (int lane = 0; lane < width; lane++) {
                    for (int i = 0; i < items.length; i++) {
                        out.setAtIndex(JAVA_FLOAT, (long) i * width + lane, x[items[i] * width + lane]);
                    }
                }
            }
            mail.start();
            mail.finish();
            for (int r = 0; r < wanted.length; r++) {
                MemorySegment.copy(
                        mail.incoming()[r],
                        JAVA_FLOAT,
                        0,
                        x,
                        (first + firstGhost[r]) * width,
                        (firstGhost[r + 1] - firstGhost[r]) * width);
            }
        }

        /**
         * The other way round, for a width of 1: adds the ghosts, which stand from {@code first} on, to their owners'
         * x.
         */
        public void addToOwners(double[] source, int first, double[] x) {
            for (int r = 0; r < wanted.length; r++) {
                MemorySegment.copy(
                        source,
                        first + firstGhost[r],
                        replies.outgoing()[r],
                        JAVA_DOUBLE,
                        0,
                        firstGhost[r + 1] - firstGhost[r]);
            }
            replies.start();
            replies.finish();
            for (int r = 0; r < wanted.length; r++) {
                for (int i = 0; i < wanted[r].length; i++) {
                    x[wanted[r][i]] += replies.incoming()[r].getAtIndex(JAVA_DOUBLE, i);
                }
            }
        }
    }
}
