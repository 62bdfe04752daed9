package org.krylane.perf.study;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.krylane.perf.Matrices;
import org.krylane.perf.Operand;
import org.krylane.perf.Table;
import org.krylane.perf.race.Competitor;
import org.krylane.perf.race.Race;
import org.krylane.perf.race.RaceResult;
import org.krylane.perf.race.TestCase;
import org.krylane.ranks.Ranks;

/** A table of whole solves, with a row for each race and a column for each peer. */
public final class RaceTable {
    private static final int ROUNDS = 5;
    private static final int ROUNDS_IF_LARGE = 3;
    private static final int LARGE = 100_000;

    private final Experiment experiment;
    private final String title;
    private final List<Competitor> columns;
    private final Table table;
    private final Ratios ratios = new Ratios();

    public RaceTable(Experiment experiment, String title, String method, Competitor... columns) {
        this.experiment = experiment;
        this.title = title;
        this.columns = List.of(columns);
        List<String> titles = new ArrayList<>(List.of("matrix", "rows", "iterations", "seconds", "spread"));
        this.columns.forEach(peer -> titles.add(peer.title()));
        if (columns.length > 1) {
            titles.add("the fastest");
        }
        table = experiment.table(title, method, titles.toArray(String[]::new));
    }

    /** Races some of the peers on a file or a model. Returns the results, or none if the case is not wanted. */
    List<RaceResult> race(String matrix, Competitor... peers) throws IOException {
        return race(matrix, "", UnaryOperator.identity(), peers);
    }

    /** The same after a change to the matrix or to our solver, which a remark in the row's name explains. */
    List<RaceResult> race(String matrix, String remark, UnaryOperator<Operand> change, Competitor... peers)
            throws IOException {
        String name = Matrices.shortName(matrix) + remark;
        if (!experiment.starts(title + ", " + name)) {
            return List.of();
        }
        Operand a = change.apply(Operand.load(matrix, Ranks.ALONE));
        List<RaceResult> results = Race.run(
                TestCase.of(a),
                List.of(peers),
                a.rows().globalRows() > LARGE ? ROUNDS_IF_LARGE : ROUNDS,
                step -> experiment.running(name + ": " + step));
        addRow(name, a.rows().globalRows(), results);
        return results;
    }

    /** Adds a race that has been run. */
    public void addRow(String name, long rows, List<RaceResult> results) {
        RaceResult ours = results.getFirst();
        List<Object> cells = new ArrayList<>(List.of(
                name,
                rows,
                ours.converged() ? ours.iterations() : ours.status(),
                ours.seconds(),
                Table.percent(ours.spread())));
        double[] row = new double[table.titles().size() - cells.size()];
        Arrays.fill(row, Double.NaN);
        for (int k = 0; k < columns.size(); k++) {
            Competitor column = columns.get(k);
            RaceResult peer = results.stream()
                    .filter(result -> result.competitor() == column)
                    .findAny()
                    .orElse(null);
            row[k] =
                    peer != null && peer.converged() && ours.converged() ? peer.seconds() / ours.seconds() : Double.NaN;
            cells.add(peer == null ? "not run" : peer.converged() ? Table.times(row[k]) : peer.status());
        }
        if (columns.size() > 1) {
            row[columns.size()] =
                    Arrays.stream(row).filter(Double::isFinite).min().orElse(Double.NaN);
            cells.add(Table.times(row[columns.size()]));
        }
        table.add(cells.toArray());
        ratios.add(row);
    }

    /** For each race in which we and a peer have converged, the fastest peer's time over ours. */
    public double[] overFastest() {
        return ratios.column(columns.size() > 1 ? columns.size() : 0);
    }

    public void finish() {
        ratios.addAveragesTo(table);
    }
}
