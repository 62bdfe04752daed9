package org.krylane;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.krylane.auto.DroppedAttempt;
import org.krylane.auto.FallbackSequence;
import org.krylane.auto.MatrixFindings;
import org.krylane.direct.PivotSummary;
import org.krylane.direct.SparseFactors;
import org.krylane.operator.LevelSummary;
import org.krylane.profile.Phase;
import org.krylane.profile.Stopwatch;
import org.krylane.series.MemoryUse;
import org.krylane.series.Series;

/**
 * A look inside a {@link Solver}: what it has found out about the matrix, what it has chosen and why, and where its
 * memory and time have gone. {@link #toString} gives all of it as text. It does not change afterwards.
 *
 * <p>Descriptions and reasons are for people, and their wording may change. Maps may gain keys.
 */
public final class Explanation {
    private static final String NOT_SET_UP = "the set-up was cancelled";

    private final Map<String, Long> bytes;
    private final Map<String, Double> seconds;
    private final MatrixFindings matrix;
    private final String layout;
    private final String method;
    private final String methodReason;
    private final String preconditioner;
    private final String preconditionerReason;
    private final List<Attempt> dropped;
    private final List<Level> levels;
    private final @Nullable Factors factors;

    Explanation(Series series, Stopwatch stopwatch) {
        bytes = bytesOf(series.memory());
        seconds = secondsOf(stopwatch);
        matrix = MatrixFindings.of(series.engine().system());
        layout = series.layout();
        FallbackSequence fallback = series.engine().fallback();
        org.krylane.auto.Attempt pair = fallback.inUse();
        method = pair == null ? fallback.method() : pair.method().recipe().toString();
        methodReason = pair == null ? NOT_SET_UP : pair.method().reason();
        preconditioner = fallback.preconditioner().toString();
        preconditionerReason = pair == null ? NOT_SET_UP : pair.candidate().reason();
        dropped = fallback.dropped().stream().map(Attempt::new).toList();
        levels = fallback.levels().stream().map(Level::new).toList();
        SparseFactors complete = fallback.factors();
        factors = complete == null ? null : new Factors(complete);
    }

    private static Map<String, Long> bytesOf(MemoryUse memory) {
        Map<String, Long> parts = new LinkedHashMap<>();
        parts.put("matrix", memory.matrix());
        parts.put("preconditioner", memory.preconditioner());
        parts.put("method", memory.method());
        parts.put("other", memory.other());
        return Collections.unmodifiableMap(parts);
    }

    private static Map<String, Double> secondsOf(Stopwatch stopwatch) {
        Map<String, Double> parts = new LinkedHashMap<>();
        for (Phase phase : Phase.values()) {
            String key = switch (phase) {
                case ANALYSIS -> "analysis";
                case SCALING -> "scaling";
                case LAYOUT -> "layout";
                case SET_UP -> "setup";
                case UPDATING -> "updating";
                case DROPPED_SET_UP, DROPPED_ITERATIONS -> "dropped";
                case ITERATING -> "iterating";
                case CONFIRMING -> "confirming";
            };
            parts.merge(key, stopwatch.nanos(phase) / 1e9, Double::sum);
        }
        return Collections.unmodifiableMap(parts);
    }

    /** Returns the number of unknowns, on all ranks together. */
    public long rows() {
        return matrix.rows();
    }

    /** Returns the number of stored entries, on all ranks together, or 0 for a matrix-free operator. */
    public long entries() {
        return matrix.entries();
    }

    /** Returns whether the operator is known by its products alone. */
    public boolean matrixFree() {
        return matrix.properties() == null;
    }

    /** Returns whether the matrix is symmetric. A matrix-free operator is judged by a few products. */
    public boolean symmetric() {
        return matrix.symmetric();
    }

    /** Describes the structure that was found, such as a grid or a saddle-point system. */
    public String structure() {
        return matrix.structure();
    }

    /**
     * Returns the largest sum of a row's other magnitudes over its diagonal entry, after scaling and in a sample
     * of the rows. It is at most 1 for a diagonally dominant matrix, infinite if a diagonal entry is 0, and NaN
     * for a matrix-free operator.
     */
    public double offDiagonalRatio() {
        return matrix.properties() == null ? Double.NaN : matrix.properties().dominance();
    }

    /** Returns whether the couplings are mostly negative and balanced by the diagonal, which suits multigrid. */
    public boolean elliptic() {
        return matrix.properties() != null && matrix.properties().isElliptic();
    }

    /** Describes how the matrix was scaled, or returns {@code none}. */
    public String scaling() {
        return matrix.scaling();
    }

    /** Returns the number of null vectors that were found, each constant on a set of unknowns. */
    public int nullSpaceDimension() {
        return matrix.nullSpaceDimension();
    }

    /** Describes how the matrix is stored for products. */
    public String layout() {
        return layout;
    }

    /** Returns the method in use, with any parameters that were set. */
    public String method() {
        return method;
    }

    /** Returns why that method is used. */
    public String methodReason() {
        return methodReason;
    }

    /** Returns the preconditioner in use, with any parameters that were set. */
    public String preconditioner() {
        return preconditioner;
    }

    /** Returns why that preconditioner is used. */
    public String preconditionerReason() {
        return preconditionerReason;
    }

    /** Returns what {@code auto} tried before those and gave up, in order. */
    public List<Attempt> dropped() {
        return dropped;
    }

    /** Returns the levels of the multigrid method that is in use, finest first, or none. */
    public List<Level> levels() {
        return levels;
    }

    /** Returns the complete factorisation that is the preconditioner, if it is one. */
    public Optional<Factors> factors() {
        return Optional.ofNullable(factors);
    }

    /** Returns the rows of all levels over those of the finest, or NaN without levels. */
    public double gridComplexity() {
        return complexity(Level::rows);
    }

    /** Returns the entries of all levels over those of the finest, or NaN without levels. */
    public double operatorComplexity() {
        return complexity(Level::entries);
    }

    /**
     * Returns the bytes of the arrays that the solver keeps on the heap, on all ranks together, under the keys
     * {@code matrix}, {@code preconditioner}, {@code method} and {@code other}. Native libraries and the caller's
     * own operators are not counted.
     */
    public Map<String, Long> bytes() {
        return bytes;
    }

    /**
     * Returns this rank's time since the solver was started, under the keys {@code analysis}, {@code scaling},
     * {@code layout}, {@code setup}, {@code updating}, {@code dropped}, {@code iterating} and {@code confirming}.
     * They add up to the two times of {@link Statistics}.
     */
    public Map<String, Double> seconds() {
        return seconds;
    }

    private double complexity(ToLongFunction<Level> size) {
        return levels.isEmpty()
                ? Double.NaN
                : (double) levels.stream().mapToLong(size).sum() / size.applyAsLong(levels.getFirst());
    }

    @Override
    public String toString() {
        return ExplanationText.of(this);
    }

    /** One level of a multigrid method. */
    public static final class Level {
        private final LevelSummary summary;

        private Level(LevelSummary summary) {
            this.summary = summary;
        }

        /** Describes how the level is stored and coarsened. */
        public String kind() {
            return summary.kind();
        }

        /** Returns its unknowns, on all ranks together. */
        public long rows() {
            return summary.rows();
        }

        /** Returns the entries of its matrix, on all ranks together. */
        public long entries() {
            return summary.entries();
        }

        @Override
        public String toString() {
            return kind() + ": " + rows() + " rows, " + entries() + " entries";
        }
    }

    /** The factors of a direct solver. */
    public static final class Factors {
        private final Factorisation.Kind kind;
        private final String ordering;
        private final boolean inFloats;
        private final long entries;
        private final double work;
        private final long delayedPivots;

        private Factors(SparseFactors factors) {
            PivotSummary pivots = factors.pivots();
            boolean positive = factors.isSymmetric() && pivots.negative() == 0 && pivots.pairs() == 0;
            Factorisation.Kind symmetric = positive ? Factorisation.Kind.CHOLESKY : Factorisation.Kind.LDLT;
            kind = factors.isOneSided() ? symmetric : Factorisation.Kind.LU;
            ordering = factors.ordering();
            inFloats = factors.isInFloats();
            entries = factors.entries();
            work = factors.work();
            delayedPivots = pivots.delayed();
        }

        /** Returns what was made. L D L' with no negative or paired pivot counts as Cholesky. */
        public Factorisation.Kind kind() {
            return kind;
        }

        /** Returns the name of the ordering that was chosen. */
        public String ordering() {
            return ordering;
        }

        /** Returns whether the factors are in floats, and not doubles. */
        public boolean inFloats() {
            return inFloats;
        }

        /** Returns the nonzeros of L with its diagonal, and for LU those of U too, as the analysis counted them. */
        public long entries() {
            return entries;
        }

        /** Returns the multiply-adds that the analysis counted. */
        public double work() {
            return work;
        }

        /** Returns how often a pivot was put off for stability. Each time adds to the entries and the work. */
        public long delayedPivots() {
            return delayedPivots;
        }

        @Override
        public String toString() {
            return kind + " in " + (inFloats ? "floats" : "doubles") + ": " + entries + " entries";
        }
    }

    /** Something that {@code auto} tried and gave up. */
    public static final class Attempt {
        private final DroppedAttempt attempt;

        private Attempt(DroppedAttempt attempt) {
            this.attempt = attempt;
        }

        /** Names the method and the preconditioner, or only a preconditioner that could not be set up. */
        public String name() {
            return attempt.name();
        }

        /** Returns why it was dropped. */
        public String reason() {
            return attempt.reason();
        }

        /** Returns the iterations that it made in the solve that dropped it. */
        public int iterations() {
            return attempt.iterations();
        }

        /** Returns the time of those, and of its set-up unless an earlier solve had used that. */
        public double seconds() {
            return attempt.nanos() / 1e9;
        }

        @Override
        public String toString() {
            String after = iterations() == 0 ? "" : iterations() + " iterations, ";
            return String.format(Locale.ROOT, "%s (%s%.4f s): %s", name(), after, seconds(), reason());
        }
    }
}
