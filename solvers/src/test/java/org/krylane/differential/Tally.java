package org.krylane.differential;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Counts what each check has judged, and keeps the first failures of each. */
final class Tally {
    private final int listed;
    private final Consumer<Supplier<String>> trace;
    private final Map<Check, Integer> judged = new EnumMap<>(Check.class);
    private final Map<Check, Map<String, Integer>> failed = new EnumMap<>(Check.class);
    private final Map<Check, List<String>> examples = new EnumMap<>(Check.class);
    private final Set<String> failedCases = new HashSet<>();
    private final Map<String, Integer> matrices = new TreeMap<>();

    /** Where checks are made: the case, by which it can be replayed, the use, and words that say the rest. */
    record Place(Tally tally, String name, String use, String details) {
        Place and(String more) {
            return new Place(tally, name, use, details + "; " + more);
        }

        /** Tells whoever follows the case of a call to the library, or of its outcome. */
        void trace(Supplier<String> line) {
            tally.trace.accept(line);
        }

        void traceHeading() {
            trace(() -> "\n[" + use + "] " + details);
        }

        /** Records a verdict, and returns it. */
        boolean check(Check check, boolean passed, Supplier<String> finding) {
            tally.judged.merge(check, 1, Integer::sum);
            if (!passed) {
                tally.fail(check, this, finding);
            }
            return passed;
        }

        /** A value that is not a number fails. */
        void atMost(Check check, double value, double bound, String what) {
            check(check, value <= bound, () -> String.format(Locale.ROOT, "%s %.2e, above %.2e", what, value, bound));
        }
    }

    /** Starts a tally that lists so many cases for each check. */
    Tally(int listed) {
        this(listed, line -> {});
    }

    /** Starts one that also passes on each call and each failure as it happens. */
    Tally(int listed, Consumer<Supplier<String>> trace) {
        this.listed = listed;
        this.trace = trace;
    }

    private void fail(Check check, Place place, Supplier<String> finding) {
        failed.computeIfAbsent(check, c -> new TreeMap<>()).merge(place.use(), 1, Integer::sum);
        failedCases.add(place.name());
        place.trace(() -> "  FAILS " + check + ": " + finding.get());
        List<String> lines = examples.computeIfAbsent(check, c -> new ArrayList<>());
        String start = place.name() + " " + check + " [";
        boolean repeated = listed < Integer.MAX_VALUE && lines.stream().anyMatch(line -> line.startsWith(start));
        if (lines.size() < listed && !repeated) {
            lines.add(start + place.use() + "] " + place.details() + ": " + finding.get());
        }
    }

    void countMatrix(String kind) {
        matrices.merge(kind, 1, Integer::sum);
    }

    int judged(Check check) {
        return judged.getOrDefault(check, 0);
    }

    int failures() {
        return failed.values().stream().mapToInt(Tally::sum).sum();
    }

    private static int sum(Map<String, Integer> counts) {
        return counts.values().stream().mapToInt(Integer::intValue).sum();
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        examples.values()
                .forEach(lines -> lines.forEach(line -> text.append(line).append('\n')));
        judged.forEach((check, count) -> {
            Map<String, Integer> byUse = failed.getOrDefault(check, Map.of());
            text.append(String.format(
                    Locale.ROOT, "%-38s %6d of %7d  %s%n", check, sum(byUse), count, byUse.isEmpty() ? "" : byUse));
        });
        return text + (failures() + " checks failed in " + failedCases.size() + " cases. Matrices: " + matrices);
    }
}
