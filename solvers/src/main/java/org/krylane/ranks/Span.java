package org.krylane.ranks;

/** The global numbers from {@code first} to just before {@code end}. */
public record Span(long first, long end) {
    public int length() {
        return Math.toIntExact(end - first);
    }

    public boolean contains(long number) {
        return number >= first && number < end;
    }

    public Span times(long factor) {
        return new Span(first * factor, end * factor);
    }

    Span within(Span other) {
        long from = Math.max(first, other.first);
        return new Span(from, Math.max(from, Math.min(end, other.end)));
    }

    /** One rank's even share of so many items, cut only at multiples of {@code unit}. */
    public static Span share(long count, long unit, int rank, int ranks) {
        long units = count / unit;
        return new Span(units * rank / ranks * unit, rank == ranks - 1 ? count : units * (rank + 1) / ranks * unit);
    }
}
