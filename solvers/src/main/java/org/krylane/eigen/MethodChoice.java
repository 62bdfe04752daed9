package org.krylane.eigen;

import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.krylane.auto.Candidate;
import org.krylane.auto.EigenCosts;
import org.krylane.operator.SystemMatrix;

/** The default's choice between Lanczos and LOBPCG, from counted work. */
final class MethodChoice {
    /** LOBPCG proves nothing and may fail, so it must promise to take at most this share of the time of Lanczos. */
    private static final double WORTH_THE_RISK = 0.7;

    /** A proof is worth so many nanoseconds to anyone. */
    private static final double A_MOMENT = 3e8;

    /** Even a dense matrix of this size is factored in that time. */
    private static final int SMALL = 2000;

    /** A preconditioner in floats keeps two digits of the soft motions of a part that is this much stiffer. */
    private static final double CONTRAST = 1e5;

    private final Pencil pencil;
    private final @Nullable SystemMatrix k;
    private @Nullable EigenCosts costs;

    /**
     * What has been chosen.
     *
     * @param budget the iterations of LOBPCG that take as long as Lanczos would, or 0 if that is chosen at once
     */
    record Verdict(int budget, String reason) {}

    /** K comes with what is known of its nodes, unless it is matrix-free. */
    MethodChoice(Pencil pencil, @Nullable SystemMatrix k) {
        this.pencil = pencil;
        this.k = k;
    }

    private EigenCosts costs() {
        costs = costs != null ? costs : new EigenCosts(Objects.requireNonNull(k));
        return costs;
    }

    /** The preconditioner that promises most, or null if no inverse of K would help. */
    @Nullable
    Candidate preconditionerFor(Wanted wanted) {
        boolean helps = k != null && wanted.side() > 0 && (pencil.scales == null || pencil.scales.allowsSemidefinite());
        return helps ? costs().candidate() : null;
    }

    Verdict choose(Wanted wanted) {
        if (!wanted.isAnEnd()) {
            return new Verdict(0, "eigenvalues inside the spectrum need a factorisation");
        }
        if (pencil.scales().firstMultiplier() >= 0) {
            return new Verdict(0, "the matrix has constraints by multipliers");
        }
        if (pencil.size() <= SMALL) {
            return new Verdict(0, "the matrix is small");
        }
        double lanczos = costs().ofLanczos(wanted.count(), SpectrumSlicing.SLICE, !pencil.mass.isDominant());
        if (Double.isInfinite(lanczos)) {
            return new Verdict(Integer.MAX_VALUE, "the factors should not fit the heap");
        }
        if (pencil.scales().contrast() > CONTRAST) {
            return new Verdict(0, "some parts are so stiff that lobpcg might miss their rigid motions");
        }
        int width = Lobpcg.width(wanted.count());
        Candidate candidate = preconditionerFor(wanted);
        double lobpcg = candidate == null ? costs().ofPlainLobpcg(width) : costs().ofLobpcg(width);
        if (lobpcg + A_MOMENT >= WORTH_THE_RISK * lanczos) {
            return new Verdict(
                    0,
                    Double.isInfinite(lobpcg)
                            ? "no preconditioner is likely to work"
                            : "lobpcg should save little or no time, and proves nothing");
        }
        return new Verdict(
                (int) Math.clamp(lanczos / costs().ofIteration(width), 1, Integer.MAX_VALUE - 1),
                String.format(
                        Locale.ROOT,
                        "%sfactoring should take %.1f times as long. Only lanczos proves the count",
                        candidate == null ? "" : candidate.reason() + ", and ",
                        lanczos / lobpcg));
    }
}
