package org.krylane.ranks;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * Gives each rank the stretch of a vector that it wants, from the ranks that hold it. Once built it allocates nothing.
 */
public final class Redistribution {
    private final int rank;
    private final Span held;
    private final Span wanted;
    private final Span[] sent;
    private final Span[] received;
    private final ValueLayout element;
    private final Mailbox mail;

    /** What the ranks hold must not overlap. A wanted value that nobody holds is left as it is. */
    public Redistribution(Ranks ranks, Span held, Span wanted, ValueLayout element) {
        this.rank = ranks.rank();
        this.held = held;
        this.wanted = wanted;
        this.element = element;
        double[] all = ranks.gather(
                LongStream.of(held.first(), held.end(), wanted.first(), wanted.end())
                        .asDoubleStream()
                        .toArray(),
                true);
        sent = new Span[ranks.size()];
        received = new Span[ranks.size()];
        Arrays.setAll(sent, r -> held.within(new Span((long) all[4 * r + 2], (long) all[4 * r + 3])));
        Arrays.setAll(received, r -> wanted.within(new Span((long) all[4 * r], (long) all[4 * r + 1])));
        mail = Mailbox.of(
                ranks,
                r -> r == rank ? 0 : sent[r].length() * element.byteSize(),
                r -> r == rank ? 0 : received[r].length() * element.byteSize());
    }

    /**
     * The held values stand in the array {@code source} from {@code sourceAt}, and the wanted ones go to {@code
     * targetAt}.
     */
    public void run(Object source, int sourceAt, Object target, int targetAt) {
        for (int r = 0; r < sent.length; r++) {
            if (r != rank && sent[r].length() > 0) {
                MemorySegment.copy(
                        source,
                        sourceAt + (int) (sent[r].first() - held.first()),
                        mail.outgoing()[r],
                        element,
                        0,
                        sent[r].length());
            }
        }
        mail.start();
        int from = sourceAt + (int) (sent[rank].first() - held.first());
        int to = targetAt + (int) (sent[rank].first() - wanted.first());
        if (sent[rank].length() > 0 && (source != target || from != to)) {
            System.arraycopy(source, from, target, to, sent[rank].length());
        }
        mail.finish();
        for (int r = 0; r < received.length; r++) {
            if (r != rank && received[r].length() > 0) {
                MemorySegment.copy(
                        mail.incoming()[r],
                        element,
                        0,
                        target,
                        targetAt + (int) (received[r].first() - wanted.first()),
                        received[r].length());
            }
        }
    }
}
