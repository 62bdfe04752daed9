package org.krylane.perf.study;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.krylane.perf.Chart;
import org.krylane.perf.Table;

/** Gurin, Il'in, Kozlov and Kuzmin's Tables 1 to 7, on the problem of {@link StokesProbe}. */
final class StokesStudy {
    private static final List<String> IMAGES = List.of("box:32", "box:64", "box:128", "core:120");
    private static final List<Integer> PROCESSES = List.of(2, 4, 8, 16, 32, 48);

    /** One of the tables, with its iterations for each of the images on each number of processes. */
    private record Setting(int table, String name, double step, String options, String... published) {}

    private static final List<Setting> SETTINGS = List.of(
            new Setting(
                    1,
                    "SPAI",
                    0.5,
                    "",
                    "40 41 41 41 41 41",
                    "81 82 82 82 82 82",
                    "- - - 167 166 167",
                    "42 42 42 42 42 42"),
            new Setting(
                    2,
                    "SPAI",
                    5e-4,
                    "",
                    "40 39 40 40 40 40",
                    "72 73 73 74 74 74",
                    "- - - 131 131 131",
                    "44 44 44 44 44 44"),
            new Setting(
                    3,
                    "SPAI",
                    1e-7,
                    "",
                    "10 10 10 10 10 10",
                    "10 10 10 10 10 10",
                    "10 10 10 10 10 10",
                    "11 11 11 11 11 11"),
            new Setting(
                    6,
                    "compensated",
                    0.5,
                    " compensation=1",
                    "23 23 23 24 23 23",
                    "28 28 28 28 28 28",
                    "31 31 31 31 31 31",
                    "65 65 65 65 65 65"),
            new Setting(
                    7,
                    "none",
                    5e-4,
                    " schur-matrix=none",
                    "14 14 14 14 14 14",
                    "15 15 15 15 15 15",
                    "- 17 17 17 17 17",
                    "- - 490 490 490 489"));

    /** Gamma and the published iterations, for Tables 4 and 5. */
    private static final List<String> GAMMAS = List.of(
            "0.05/diverges 0.01/83 0/74 -0.1/44 -0.2/35 -1/20 -2/17 -4/16 -8/10",
            "0.005/diverges 0.001/59 0/44 -0.005/78 -0.01/100 -0.05/186 -0.1/251");

    private final Experiment experiment;

    private StokesStudy(Experiment experiment) {
        this.experiment = experiment;
    }

    static void run(Experiment experiment) throws IOException {
        StokesStudy study = new StokesStudy(experiment);
        study.timeSteps();
        study.shifts();
        study.velocitySolvers();
    }

    /** The image that stands for one of the paper's. */
    private String image(int k) {
        return experiment.choose(k == IMAGES.size() - 1 ? "core:24" : "box:16", IMAGES.get(k));
    }

    private void timeSteps() throws IOException {
        Table table = experiment.table(
                "Tables 1, 2, 3, 6 and 7",
                "FGMRES on the Schur complement (12) to 1e-6, with our multigrid inside, and one thread in each"
                        + " process. Beside one process stands the published count on the fewest. "
                        + experiment.choose(
                                "Those counts are for a box of 32 and a core of 120.",
                                "The processes go up to the cores, or to four."),
                "table",
                "method",
                "step",
                "image",
                "iterations",
                "published",
                "seconds",
                "default's iterations",
                "seconds",
                "processes");
        Chart chart = experiment.chart(new Chart(Chart.Kind.BARS, "Outer iterations on " + image(3), "", "iterations"));
        int most = experiment.choose(1, Math.max(4, Runtime.getRuntime().availableProcessors()));
        List<Integer> counts = IntStream.rangeClosed(1, most)
                .filter(p -> p == 1 || PROCESSES.contains(p))
                .boxed()
                .toList();
        for (Setting setting : SETTINGS) {
            for (int k : experiment.choose(List.of(0, 3), List.of(0, 1, 2, 3))) {
                for (int processes : counts) {
                    if (experiment.starts("table " + setting.table + ", " + image(k) + ", P=" + processes)) {
                        addRow(table, chart, setting, k, processes);
                    }
                }
            }
        }
    }

    private void addRow(Table table, Chart chart, Setting setting, int k, int processes) throws IOException {
        Map<String, Double> paper = solve(image(k), setting.step, "method=ldu" + setting.options, processes);
        Map<String, Double> ours = solve(image(k), setting.step, "method=auto", processes);
        List<String> published = List.of(setting.published[k].split(" ", -1));
        table.add(
                setting.table,
                setting.name,
                Double.toString(setting.step),
                image(k),
                count(paper),
                processes > 1
                        ? published.get(PROCESSES.indexOf(processes))
                        : published.stream()
                                .filter(cell -> !cell.equals("-"))
                                .findFirst()
                                .orElseThrow(),
                figure(paper, "seconds"),
                count(ours),
                figure(ours, "seconds"),
                processes);
        if (k == IMAGES.size() - 1 && processes == 1) {
            chart.add("paper's method", setting.name + ", step " + setting.step, figure(paper, "iterations"));
            chart.add("our default", setting.name + ", step " + setting.step, figure(ours, "iterations"));
        }
    }

    private void shifts() throws IOException {
        Table table = experiment.table(
                "Tables 4 and 5",
                "The shift gamma in the Schur approximation (13), at a step of 5e-4, for at most 300 iterations. The"
                        + " published counts are for a box of 64 and a core of 120.",
                "image",
                "gamma",
                "iterations",
                "published");
        for (int k = 0; k < GAMMAS.size(); k++) {
            String image = image(2 * k + 1);
            for (String entry : GAMMAS.get(k).split(" ", -1)) {
                String[] pair = entry.split("/", -1);
                if (experiment.starts("table " + (4 + k) + ", " + image + ", gamma=" + pair[0])) {
                    String options = "method=ldu max-iter=300 schur.max-iter=30 gamma=" + pair[0];
                    table.add(image, pair[0], count(solve(image, 5e-4, options, 1)), pair[1]);
                }
            }
        }
    }

    private void velocitySolvers() throws IOException {
        Table table = experiment.table(
                "Multigrid incomplete factorisation for the velocities",
                "Table 6's method with each inner solver. The paper prefers (22) to (25), and gives no figures for it."
                        + " The inner iterations include those on the Schur approximation.",
                "image",
                "velocity solver",
                "iterations",
                "inner iterations",
                "seconds");
        for (String image : experiment.choose(List.of("box:16", "core:24"), List.of("box:64", "core:60"))) {
            for (String solver : List.of("amg", "mif velocity.steps=1", "mif")) {
                if (experiment.starts("velocity solver, " + image + ", " + solver)) {
                    Map<String, Double> run = solve(image, 0.5, "method=ldu compensation=1 velocity=" + solver, 1);
                    table.add(image, solver, count(run), Math.round(figure(run, "inner")), figure(run, "seconds"));
                }
            }
        }
    }

    private static double figure(Map<String, Double> run, String name) {
        return Objects.requireNonNull(run.get(name), name);
    }

    private static String count(Map<String, Double> run) {
        double iterations = figure(run, "iterations");
        return Double.isNaN(iterations) ? "fails" : Long.toString(Math.round(iterations));
    }

    private static Map<String, Double> solve(String image, double step, String options, int processes)
            throws IOException {
        return processes == 1
                ? StokesProbe.solve(StokesProbe.builder(image, step, options))
                : Probe.onRanks(processes, StokesProbe.class, image, Double.toString(step), options);
    }
}
