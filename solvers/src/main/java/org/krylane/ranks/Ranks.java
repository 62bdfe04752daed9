package org.krylane.ranks;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.team.Reduction;
import org.krylane.recipe.UnsuitableMatrixException;

/** The collective operations that solvers use, built on the few that a {@link Transport} has. */
public final class Ranks implements Reduction {
    /** One process by itself. It has no state, so anyone may share it. */
    public static final Ranks ALONE = new Ranks(new Alone());

    private final Transport link;
    private final double[] scalar = new double[1];
    private @Nullable BooleanSupplier wantsToStop;

    /** Whether this rank is inside the work of {@link #agree}. */
    private boolean apart;

    private Ranks(Transport link) {
        this.link = link;
    }

    public static Ranks of(Transport link) {
        return link.size() == 1 ? ALONE : new Ranks(link);
    }

    public Transport link() {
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
        if (wantsToStop == null) {
            link.sum(values, count);
            return;
        }
        double[] withVote = Arrays.copyOf(values, count + 1);
        withVote[count] = wantsToStop.getAsBoolean() ? 1 : 0;
        link.sum(withVote, count + 1);
        if (withVote[count] > 0) {
            throw cancelled();
        }
        System.arraycopy(withVote, 0, values, 0, count);
    }

    public double sum(double term) {
        if (!areSeveral()) {
            return term;
        }
        scalar[0] = term;
        sum(scalar, 1);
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

    /** Replaces each of the first {@code count} values by its largest on any rank. */
    public void max(double[] values, int count) {
        if (areSeveral()) {
            double[] all = gather(Arrays.copyOf(values, count), true);
            for (int k = 0; k < all.length; k++) {
                values[k % count] = Math.max(values[k % count], all[k]);
            }
        }
    }

    /** Every rank's value, by rank. */
    public double[] each(double value) {
        double[] values = new double[size()];
        values[rank()] = value;
        sum(values, values.length);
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

    /**
     * Runs a set-up in which every sum also carries each rank's wish to stop, so that all throw {@link #cancelled()} at
     * the same sum. All ranks call this together.
     */
    public <T> T watching(BooleanSupplier wish, Supplier<T> setUp) {
        if (!areSeveral()) {
            return setUp.get();
        }
        BooleanSupplier outer = wantsToStop;
        wantsToStop = wish;
        try {
            return setUp.get();
        } finally {
            wantsToStop = outer;
        }
    }

    public static CancellationException cancelled() {
        return new CancellationException("the set-up was cancelled");
    }

    /**
     * Inside the work of {@link #agree}, takes one sum with the other ranks, which they join from their own call or
     * from the end of their work. Elsewhere it does nothing, since the others may be waiting for a different message.
     */
    public void meet() {
        if (apart) {
            any(true);
        }
    }

    /**
     * Runs work that sends no messages and may be refused on some ranks only, and makes all of them throw the first
     * refusal. A {@link Resource} that the work has made is then closed.
     */
    public <T> T agree(Supplier<T> work) {
        if (!areSeveral()) {
            return work.get();
        }
        T result = null;
        String refusal = "";
        boolean faulty = false;
        apart = true;
        try {
            result = work.get();
        } catch (IllegalArgumentException e) {
            refusal = e.getMessage() + ", on rank " + rank();
            faulty = !(e instanceof UnsuitableMatrixException);
        } finally {
            apart = false;
        }
        try {
            throwFirst(refusal, faulty);
        } catch (RuntimeException e) {
            if (result instanceof Resource made) {
                made.close();
            }
            throw e;
        }
        return Objects.requireNonNull(result);
    }

    private void throwFirst(String refusal, boolean faulty) {
        boolean othersAtWork = wantsToStop != null;
        while (othersAtWork) {
            othersAtWork = any(false); // answers a call of meet
        }
        if (any(!refusal.isEmpty())) {
            double[][] messages = new double[size()][];
            Arrays.fill(messages, refusal.chars().asDoubleStream().toArray());
            double[] first = Arrays.stream(swap(messages))
                    .filter(text -> text.length > 0)
                    .findFirst()
                    .orElseThrow();
            String message =
                    new String(Arrays.stream(first).mapToInt(c -> (int) c).toArray(), 0, first.length);
            throw any(faulty) ? new IllegalArgumentException(message) : new UnsuitableMatrixException(message);
        }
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
            MemorySegment[] out = buffersFor(outgoing, arena);
            MemorySegment[] in = buffersFor(incoming, arena);
            for (int r = 0; r < out.length; r++) {
                MemorySegment.copy(outgoing[r], 0, out[r], JAVA_DOUBLE, 0, outgoing[r].length);
            }
            link.start(out, in);
            link.finish();
            for (int r = 0; r < in.length; r++) {
                MemorySegment.copy(in[r], JAVA_DOUBLE, 0, incoming[r], 0, incoming[r].length);
            }
            return incoming;
        }
    }

    private static MemorySegment[] buffersFor(double[][] messages, Arena arena) {
        return Arrays.stream(messages)
                .map(values -> arena.allocate((long) values.length * Double.BYTES, Double.BYTES))
                .toArray(MemorySegment[]::new);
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
    private static final class Alone implements Transport {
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
