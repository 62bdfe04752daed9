package org.krylane.perf;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** Options as words of the form key=value. */
public final class Options {
    private Options() {}

    public static Map<String, String> parse(String words) {
        Map<String, String> options = new LinkedHashMap<>();
        Arrays.stream(words.split(" ", -1))
                .filter(word -> !word.isEmpty())
                .map(word -> word.split("=", 2))
                .forEach(pair -> options.put(pair[0], pair[1]));
        return options;
    }
}
