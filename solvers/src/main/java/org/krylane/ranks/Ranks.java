package org.krylane.ranks;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import org.krylane.Communicator;
import org.krylane.kernels.team.Reduction;

/** The collective operations that solvers use, built on the few that a {@link Communicator} has. */
public final class Ranks implements Reduction {
    /** One process by itself. It has no state, so anyone may share it. */
    public static final Ranks ALONE = new Ranks(new Alone());

    private final Communicator link;
    private final double[] scalar = new double[1];

    private Ranks(Communicator link) {
        this.link = link;
    }

    public static Ranks of(Communicator link) {
        return link.size() == 1 ? ALONE : new Ranks(link);
    }

    public Communicator link() {
        return link;
    }

    public int rank() {
        return link.rank();
    }

    public int size() {
        return link.size();
    }

    public boolean areSeveral() {
        return link.size() > 1;
    }

    @Override
    public void sum(double[] values, int count) {
        link.sum(values, count);
    }

    public double sum(double term) {
        if (!areSeveral()) {
            return term;
        }
        scalar[0] = term;
        link.sum(scalar, 1);
        return scalar[0];
    }

    public boolean any(boolean condition) {
        return sum(condition ? 1 : 0) > 0;
    }

    public boolean all(boolean condition) {
        return !any(!condition);
    }

    public double max(double value) {
        return areSeveral() ? Arrays.stream(each(value)).max().orElse(value) : value;
    }

    /** Every rank's value, by rank. */
    public double[] each(double value) {
        double[] values = new double[size()];
        values[rank()] = value;
        link.sum(values, values.length);
        return values;
    }

    /** Where each rank's items begin when they are numbered rank after rank, and then their total. */
    public long[] firsts(int count) {
        double[] counts = each(count);
        long[] firsts = new long[size() + 1];
        for (int r = 0; r < size(); r++) {
            firsts[r + 1] = firsts[r] + (long) counts[r];
        }
        return firsts;
    }

    /** Runs work that may be refused on some ranks only, and makes all of them throw the first refusal. */
    public <T> T agree(Supplier<T> work) {
        if (!areSeveral()) {
            return work.get();
        }
        T result = null;
        String refusal = "";
        try {
            result = work.get();
        } catch (IllegalArgumentException e) {
            refusal = e.getMessage() + ", on rank " + rank();
        }
        if (any(result == null)) {
            double[][] messages = new double[size()][];
            Arrays.fill(messages, refusal.chars().asDoubleStream().toArray());
            double[] first = Arrays.stream(swap(messages))
                    .filter(text -> text.length > 0)
                    .findFirst()
                    .orElseThrow();
            throw new IllegalArgumentException(
                    new String(Arrays.stream(first).mapToInt(c -> (int) c).toArray(), 0, first.length));
        }
        return Objects.requireNonNull(result);
    }

    /**
     * Sends {@code outgoing[r]} to each rank r, and returns what each has sent here. This allocates, so it is for
     * set-up. Indices travel as doubles, which hold them exactly up to 2^53.
     */
    public double[][] swap(double[][] outgoing) {
        double[][] lengths = new double[size()][];
        Arrays.setAll(lengths, r -> new double[] {outgoing[r].length});
        double[][] expected = transfer(lengths, new double[size()][1]);
        return transfer(
                outgoing,
                Arrays.stream(expected)
                        .map(length -> new double[(int) length[0]])
                        .toArray(double[][]::new));
    }

    private double[][] transfer(double[][] outgoing, double[][] incoming) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment[] out = Arrays.stream(outgoing)
                    .map(values -> arena.allocateFrom(JAVA_DOUBLE, values))
                    .toArray(MemorySegment[]::new);
            MemorySegment[] in = Arrays.stream(incoming)
                    .map(values -> arena.allocate(JAVA_DOUBLE, values.length))
                    .toArray(MemorySegment[]::new);
            link.start(out, in);
            link.finish();
            for (int r = 0; r < in.length; r++) {
                MemorySegment.copy(in[r], JAVA_DOUBLE, 0, incoming[r], 0, incoming[r].length);
            }
            return incoming;
        }
    }

    /** Every rank's values end to end: on all ranks, or on the first only and empty elsewhere. */
    public double[] gather(double[] values, boolean everywhere) {
        double[][] outgoing = new double[size()][];
        Arrays.setAll(outgoing, r -> everywhere || r == 0 ? values : new double[0]);
        return areSeveral() ? join(swap(outgoing)) : values;
    }

    public static double[] join(double[]... pieces) {
        double[] whole = new double
                [Math.toIntExact(
                        Arrays.stream(pieces).mapToLong(piece -> piece.length).sum())];
        int at = 0;
        for (double[] piece : pieces) {
            System.arraycopy(piece, 0, whole, at, piece.length);
            at += piece.length;
        }
        return whole;
    }

    /** A lone process can only send to itself, as it does across a periodic boundary. */
    private static final class Alone implements Communicator {
        @Override
        public int rank() {
            return 0;
        }

        @Override
        public int size() {
            return 1;
        }

        @Override
        public void sum(double[] values, int count) {}

        @Override
        public void start(MemorySegment[] outgoing, MemorySegment[] incoming) {
            incoming[0].copyFrom(outgoing[0]);
        }

        @Override
        public void finish() {}
    }
}
