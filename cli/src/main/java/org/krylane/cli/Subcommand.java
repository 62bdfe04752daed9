package org.krylane.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.krylane.format.AtomicFile;
import org.krylane.format.Reading;
import org.krylane.io.FileFormatException;
import org.krylane.ranks.Ranks;
import org.krylane.stopping.Controls;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What every subcommand has: the options {@code --threads} and {@code --json}, and a report to fill. */
abstract class Subcommand implements Callable<Integer> {
    @Spec
    @Nullable
    CommandSpec spec;

    @Option(names = "--threads", paramLabel = "N", description = "The most threads to use.")
    @Nullable
    String threads;

    @Option(names = "--json", description = "Print the result as one JSON object.")
    boolean json;

    Ranks ranks = Ranks.ALONE;
    private final Set<String> fileNotes = new LinkedHashSet<>();

    final Subcommand on(Ranks all) {
        ranks = all;
        return this;
    }

    /** Whether this process writes the outputs. */
    final boolean isFirst() {
        return ranks.rank() == 0;
    }

    /** Does the work and returns the exit status. Nothing is printed unless it returns. */
    abstract int run(Report report) throws IOException;

    @Override
    public final Integer call() throws IOException {
        threadsOr(1);
        Report report = new Report();
        int status = run(report);
        if (!fileNotes.isEmpty()) {
            report.put("fileNotes", fileNotes)
                    .block(String.join(
                            "\n", fileNotes.stream().map(Report::printable).toList()));
        }
        commandLine().getOut().print(json ? report.toJson() : report.toText());
        return status;
    }

    /** The threads that were asked for, or else one for each processor. */
    final int threads() {
        return threadsOr(Controls.THREADS.fallback());
    }

    final int threadsOr(int fallback) {
        return threads == null ? fallback : Controls.THREADS.parse(threads);
    }

    final void warn(String message) {
        commandLine().getErr().println("krylane: warning: " + Report.printable(message));
    }

    /** Reads files. */
    interface Loader<T> {
        T load(Reading reading) throws IOException;
    }

    /** Reads under a progress bar. What the readers had to assume goes into the report. */
    final <T> T read(Loader<T> loader) throws IOException {
        try (ProgressLine progress = progress("reading")) {
            return loader.load(Reading.quiet(FileFormatException::new)
                    .withNotes(fileNotes::add)
                    .withProgress(share -> progress.show(share, () -> "")));
        }
    }

    /** Adds to the report what a reader had to assume. */
    final void note(String assumption) {
        fileNotes.add(assumption);
    }

    final ProgressLine progress(String task) {
        return new ProgressLine(task, commandLine().getErr());
    }

    /** The options of {@code --set}, with those that have flags of their own, given as keys and values in turn. */
    final Map<String, String> merge(Map<String, String> parameters, @Nullable String... flags) {
        Map<String, String> options = new LinkedHashMap<>(parameters);
        for (int k = 0; k <= flags.length; k += 2) {
            String key = k < flags.length ? Objects.requireNonNull(flags[k]) : "threads";
            String value = k < flags.length ? flags[k + 1] : threads;
            if (value != null && options.put(key, value) != null) {
                throw new IllegalArgumentException(key + " is given both as --" + key + " and through --set");
            }
        }
        return options;
    }

    /** Fails before the work starts if an output could not be written after it. */
    static void checkOutputs(@Nullable Path... files) throws IOException {
        Set<Path> seen = new HashSet<>();
        for (Path file : files) {
            if (file != null) {
                AtomicFile.checkWritable(file);
                if (!seen.add(file.toAbsolutePath().normalize())) {
                    throw new IllegalArgumentException(file + " is named for two outputs");
                }
            }
        }
    }

    private CommandLine commandLine() {
        return Objects.requireNonNull(spec).commandLine();
    }
}
