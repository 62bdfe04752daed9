package org.krylane.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.krylane.bridge.hypre.Hypre;
import org.krylane.cli.plot.Charts;
import org.krylane.format.AtomicFile;
import org.krylane.perf.Chart;
import org.krylane.perf.Machine;
import org.krylane.perf.study.Experiment;
import org.krylane.perf.study.Study;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code krylane study}. */
@Command(
        description = "Reruns a paper's experiment, and prints our table beside the published one.",
        sortOptions = false)
final class StudyCommand extends Subcommand {
    @Parameters(
            paramLabel = "NAME",
            description = "fgmres, cylinder, saddle, multigrid, stokes, direct, least-squares, scaling or performance.")
    String name = "";

    @Option(names = "--full", description = "Use the full sizes, which take minutes, or hours for stokes.")
    boolean full;

    @Option(
            names = "--only",
            paramLabel = "REGEX",
            description = "Run only some cases of stokes, least-squares or performance, such as '^Grids'.")
    @Nullable
    Pattern only;

    @Option(
            names = "--data",
            paramLabel = "FOLDER",
            defaultValue = "${env:KRYLANE_DATA}",
            description = "Public data for the direct and performance studies (default: KRYLANE_DATA).")
    @Nullable
    Path data;

    @Option(names = "--plot", paramLabel = "FILE", description = "Draw the charts as one PNG.")
    @Nullable
    Path plot;

    @Option(
            names = "--page",
            paramLabel = "FILE.md",
            description = "Write the tables as a Markdown page, with a PNG beside it for each chart.")
    @Nullable
    Path page;

    @Override
    int run(Report report) throws IOException {
        checkOutputs(plot, page);
        Study study = Study.named(name);
        if (only != null
                && !List.of(Study.STOKES, Study.LEAST_SQUARES, Study.PERFORMANCE)
                        .contains(study)) {
            throw new IllegalArgumentException("--only is for the studies stokes, least-squares and performance");
        }
        Experiment experiment;
        try (ProgressLine progress = progress("study")) {
            experiment = new Experiment(full, data, step -> progress.show(0, () -> step));
            study.run(only == null ? experiment : experiment.only(only));
        }
        if (only != null && experiment.sections().isEmpty()) {
            throw new IllegalArgumentException("no case matches '" + only + "'; one is named "
                    + (study == Study.STOKES ? "'table 1, box:32, P=1'" : "'Flow'"));
        }
        if (plot != null) {
            Charts.write(plot, experiment.charts().toArray(Chart[]::new));
        }
        if (page != null) {
            writePage(page, study, experiment);
        }
        List<Report> tables = new ArrayList<>();
        for (Experiment.Section section : experiment.sections()) {
            report.block(section.title() + "\n" + wrap(section.method())).block(section.table());
            tables.add(new Report()
                    .put("title", section.title())
                    .put("method", section.method())
                    .put("columns", section.table().titles())
                    .put("rows", section.table().rows()));
        }
        report.put("study", study)
                .put("full", full)
                .put("tables", tables)
                .put("versions", versions())
                .block(String.join("\n", versions()));
        return Main.DONE;
    }

    private static List<String> versions() {
        return List.of(
                Machine.describe(), Machine.mkl(), Hypre.isAvailable() ? Hypre.version() : "hypre is not installed");
    }

    private static String wrap(String paragraph) {
        return paragraph.replaceAll("(.{1,110})(?: |$)", "$1\n").strip();
    }

    private void writePage(Path file, Study study, Experiment experiment) throws IOException {
        String fileName = file.getFileName().toString();
        StringBuilder text = new StringBuilder(
                "# " + study.name().charAt(0) + study.toString().substring(1) + "\n\n");
        text.append("`krylane study " + study + (full ? " --full" : "") + (only == null ? "" : " --only '" + only + "'")
                + " --page` wrote this page, on:\n\n");
        versions().forEach(line -> text.append("- ").append(line).append('\n'));
        for (Experiment.Section section : experiment.sections()) {
            text.append("\n## " + section.title() + "\n\n" + wrap(section.method()) + "\n\n"
                    + section.table().toMarkdown());
        }
        for (int k = 0; k < experiment.charts().size(); k++) {
            String picture = fileName.replaceFirst("\\.[^.]*$", "") + "-" + (k + 1) + ".png";
            Charts.write(file.resolveSibling(picture), experiment.charts().get(k));
            text.append("\n![" + experiment.charts().get(k).title() + "]("
                    + URLEncoder.encode(picture, UTF_8).replace("+", "%20") + ")\n");
        }
        AtomicFile.write(file, stream -> stream.write(text.toString().getBytes(UTF_8)));
    }
}
