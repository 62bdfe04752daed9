package org.krylane.cli;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.krylane.perf.Table;

/** A command's result, gathered once and printed as text or as JSON. */
final class Report {
    private final Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    private final StringBuilder text = new StringBuilder();

    /** A JSON key. The value is a string, number, boolean, list, map or null; a number that is not finite is null. */
    Report put(String key, @Nullable Object value) {
        fields.put(key, value);
        return this;
    }

    /** A labelled line of the text. */
    Report line(String label, Object value) {
        text.append(String.format("%-16s%s", label + " ", printable(value.toString())))
                .append('\n');
        return this;
    }

    /** A JSON key that is also a line of the text. */
    Report item(String key, String label, Object value) {
        return put(key, value).line(label, value instanceof Double number ? Table.number(number) : value);
    }

    /** A table or a paragraph of the text, set off by a blank line. */
    Report block(Object lines) {
        text.append(text.isEmpty() ? "" : "\n");
        lines.toString().lines().forEach(line -> text.append(printable(line)).append('\n'));
        return this;
    }

    /** Text with nothing that a terminal would act on. Names of files can hold anything. */
    static String printable(String text) {
        return text.replaceAll("\\R", " ").replaceAll("\\p{Cc}", "?");
    }

    String toText() {
        return text.toString();
    }

    String toJson() throws IOException {
        StringWriter json = new StringWriter();
        try (JsonWriter writer = new JsonWriter(json)) {
            writer.setIndent("  ");
            write(writer, this);
        }
        // Escapes keep the text intact whatever the terminal's encoding.
        return Pattern.compile("[^\\x00-\\x7e]")
                        .matcher(json.toString())
                        .replaceAll(match -> match.group()
                                .chars()
                                .mapToObj(unit -> String.format("\\\\u%04x", unit))
                                .collect(Collectors.joining()))
                + "\n";
    }

    private static void write(JsonWriter writer, @Nullable Object value) throws IOException {
        if (value instanceof Report report) {
            write(writer, report.fields);
        } else if (value instanceof Map<?, ?> map) {
            writer.beginObject();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                write(writer.name(String.valueOf(entry.getKey())), entry.getValue());
            }
            writer.endObject();
        } else if (value instanceof Iterable<?> list) {
            writer.beginArray();
            for (Object element : list) {
                write(writer, element);
            }
            writer.endArray();
        } else if (value instanceof Number number) {
            writer.value(Double.isFinite(number.doubleValue()) ? number : null);
        } else if (value instanceof Boolean flag) {
            writer.value(flag);
        } else {
            writer.value(value == null ? null : value.toString());
        }
    }
}
