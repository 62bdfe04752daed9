package org.krylane.cli;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.krylane.perf.Comparison;
import org.krylane.perf.Matrices;
import org.krylane.perf.Table;
import org.krylane.perf.bench.Measurement;

/** The results of an earlier {@code bench}, as its JSON holds them. */
final class Baseline {
    private static final List<String> NAMES = List.of("kernel", "matrix", "precision", "vectorBits", "threads");

    private final Map<List<String>, Entry> entries = new HashMap<>();

    /** The ratio is NaN with no peer. */
    private record Entry(double seconds, double ratio, double spread) {}

    static Baseline read(Path file) throws IOException {
        Baseline baseline = new Baseline();
        try {
            JsonObject saved = JsonParser.parseString(new String(Files.readAllBytes(file), StandardCharsets.UTF_8))
                    .getAsJsonObject();
            for (JsonElement element : member(saved, "results").getAsJsonArray()) {
                JsonObject result = element.getAsJsonObject();
                List<String> names = NAMES.stream()
                        .map(name -> member(result, name).getAsString())
                        .toList();
                baseline.entries.put(
                        key(names, member(result, "variant").getAsString()),
                        new Entry(number(result, "seconds"), number(result, "ratio"), number(result, "spread")));
            }
        } catch (JsonParseException | IllegalStateException | UnsupportedOperationException | NumberFormatException e) {
            throw new IllegalArgumentException(
                    file + " is not what bench --save writes: "
                            + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
                    e);
        }
        return baseline;
    }

    private static JsonElement member(JsonObject object, String name) {
        if (!object.has(name)) {
            throw new JsonParseException("the key '" + name + "' is missing");
        }
        return object.get(name);
    }

    private static double number(JsonObject object, String name) {
        return member(object, name).isJsonNull() ? Double.NaN : object.get(name).getAsDouble();
    }

    /** What the default has chosen, and the details of a layout, may be just what has changed. */
    private static List<String> key(List<String> names, String variant) {
        return Stream.concat(names.stream(), Stream.of(variant.replaceFirst("(:| \\().*", "")))
                .toList();
    }

    private @Nullable Entry find(Measurement m) {
        List<String> names = Stream.<Object>of(m.kernel(), m.matrix(), m.precision(), m.vectorBits(), m.threads())
                .map(String::valueOf)
                .toList();
        return entries.get(key(names, m.variant()));
    }

    /**
     * The time now over that before, or null if the baseline lacks this result. Where both runs had the peer, each time
     * counts in units of the peer's, so that a machine that is busier now has no say.
     */
    @Nullable
    Comparison compare(Measurement m) {
        Entry before = find(m);
        if (before == null) {
            return null;
        }
        double byPeer = before.ratio / m.ratio().median();
        double change = Double.isNaN(byPeer) ? m.seconds().median() / before.seconds : byPeer;
        double noise = Math.max(Comparison.MARGIN, 1 + before.spread + m.spread());
        return new Comparison(change, !(Math.max(change, 1 / change) > noise));
    }

    Table table(List<Measurement> results) {
        Table table = new Table(
                "kernel", "matrix", "variant", "bits", "threads", "ms before", "ms now", "now/before", "verdict");
        for (Measurement m : results) {
            Entry before = find(m);
            Comparison change = compare(m);
            table.add(
                    m.kernel(),
                    Matrices.shortName(m.matrix()),
                    m.variant(),
                    m.vectorBits(),
                    m.threads(),
                    before == null ? Double.NaN : 1e3 * before.seconds,
                    1e3 * m.seconds().median(),
                    Table.times(change == null ? Double.NaN : change.ratio()),
                    change == null ? "not in the baseline" : change.verdict());
        }
        return table;
    }
}
