package org.krylane.auto;

import static org.krylane.auto.FallbackSequence.UNLIMITED;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.krylane.direct.DirectSolvers;
import org.krylane.operator.SystemMatrix;
import org.krylane.precond.ThresholdIlu;

/**
 * Puts the direct solver after those options that promise to beat it, and gives each the time that it would take. The
 * direct solver's cost is only estimated here, so it gets a limit, and gives up if its analysis counts more.
 */
final class Ranking {
    /** The iterations after which a run's rate is first judged, and a hopeless one dropped. */
    static final int TRIAL = 16;

    /** A threshold ILU and its solve take about so many times the least that the direct solver does. */
    static final double THRESHOLD_ILU = 20;

    static final String WAVES = "the matrix is indefinite, as that of a wave problem is";

    /** What is dropped may cost this share of what follows, which is a fifth of the whole time. */
    private static final double DROPPED = 0.25;

    /** An unlikely trial gets only this share. */
    private static final double UNLIKELY = 0.04;

    /** A candidate that may fail must promise to take at most this share of the direct solver's time. */
    private static final double WORTH_THE_RISK = 0.7;

    private final SystemMatrix a;
    private final int solves;
    private final DirectCost direct;
    private final double rival;
    private final List<Candidate> before = new ArrayList<>();
    private final List<Candidate> after = new ArrayList<>();

    /** What the trials so far would cost if all were dropped. */
    private double trials;

    /** The time of the first promising option beside which an analysis is cheap. */
    private double alternative = Double.POSITIVE_INFINITY;

    Ranking(SystemMatrix a, int solves) {
        this.a = a;
        this.solves = solves;
        direct = DirectCost.of(a);
        rival = direct.total(solves);
    }

    /** The candidates in order, down to the last resort. */
    List<Candidate> of(List<Option> options, boolean symmetricOnly) {
        options.stream().sorted(Comparator.comparingDouble(this::riskedTime)).forEach(this::place);
        double hard = THRESHOLD_ILU * DirectCost.atLeast(a.csr());
        boolean expected = direct.fits() && (rival <= hard || (before.isEmpty() && !after.isEmpty()));
        double limit = Math.min(alternative, Math.max(hard, expected ? direct.farTooMuch() : 0));
        List<Candidate> all = new ArrayList<>(before);
        all.add(new Candidate(DirectCost.within(limit), reasonToFactor(options.isEmpty()), UNLIMITED));
        all.addAll(after);
        if (!symmetricOnly) {
            all.add(new Candidate(ThresholdIlu.RECIPE, "the matrix is hard", 300));
            all.add(new Candidate(
                    ThresholdIlu.RECIPE.with(ThresholdIlu.DROP, 1e-4).with(ThresholdIlu.FILL, 30),
                    "more fill may help",
                    600));
        }
        all.add(new Candidate(DirectSolvers.DIRECT, "it is the last resort", UNLIMITED));
        return all;
    }

    /** A doubtful option goes before another only if it promises to be clearly faster. */
    private double riskedTime(Option option) {
        return costOf(option).total(solves) / (option.isDoubtful() ? WORTH_THE_RISK : 1);
    }

    private Cost costOf(Option option) {
        return option.cost().apply(direct.depth());
    }

    private void place(Option option) {
        Cost cost = costOf(option);
        Candidate candidate = option.candidate();
        trials += cost.setUp() + TRIAL * cost.iteration();
        boolean promising = isPromising(option, cost.total(solves));
        if (promising && !(option.isDoubtful() && direct.fits() && direct.analysis() <= DROPPED * cost.total(solves))) {
            double affordable = Math.max(rival / solves / cost.iteration(), 2 * cost.iterations());
            before.add(candidate.with((int) Math.min(candidate.budget(), affordable), cost));
        } else {
            after.add(candidate.with(candidate.budget(), cost));
            alternative = promising ? Math.min(alternative, cost.total(solves)) : alternative;
        }
    }

    private boolean isPromising(Option option, double total) {
        return switch (option.odds()) {
            case OBVIOUS -> total < rival;
            case LIKELY -> total < WORTH_THE_RISK * rival && (before.isEmpty() || trials <= DROPPED * rival);
            case DOUBTFUL -> total < WORTH_THE_RISK * rival && trials <= DROPPED * rival;
            case UNLIKELY -> trials <= UNLIKELY * rival;
        };
    }

    private String reasonToFactor(boolean nothingElse) {
        if (Options.isWaveProblem(a)) {
            return WAVES;
        }
        return nothingElse ? "no simple iteration suits the matrix" : "factoring should take less time than iterating";
    }
}
