package org.krylane.perf;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The data of a chart, apart from how it is drawn. Values that cannot be drawn are left out. */
public final class Chart {
    /** How the series are shown. */
    public enum Kind {
        LINES,
        LOG_LINES,
        POINTS,
        BARS,
        STACKED_BARS
    }

    /** A value at a position, which is a number for lines and points, and a label for bars. */
    public record Point(Comparable<?> position, double value) {}

    private final Kind kind;
    private final String title;
    private final String positionLabel;
    private final String valueLabel;
    private final Map<String, List<Point>> series = new LinkedHashMap<>();
    private @Nullable String guide;

    public Chart(Kind kind, String title, String positionLabel, String valueLabel) {
        this.kind = kind;
        this.title = title;
        this.positionLabel = positionLabel;
        this.valueLabel = valueLabel;
    }

    public static Chart residuals(String title) {
        return new Chart(Kind.LOG_LINES, title, "iteration", "relative residual");
    }

    public static Chart points(String title, String positionLabel, String valueLabel) {
        return new Chart(Kind.POINTS, title, positionLabel, valueLabel);
    }

    public static Chart stackedBars(String title, String valueLabel) {
        return new Chart(Kind.STACKED_BARS, title, "", valueLabel);
    }

    public void add(String name, Comparable<?> position, double value) {
        boolean bars = kind == Kind.BARS || kind == Kind.STACKED_BARS;
        if (bars || (Double.isFinite(value) && (kind != Kind.LOG_LINES || value > 0))) {
            series.computeIfAbsent(name, unused -> new ArrayList<>())
                    .add(new Point(position, Double.isFinite(value) ? value : 0));
        }
    }

    /** Adds the line on which the value equals the position, from 0 to the given end. */
    public Chart withGuide(String name, double end) {
        guide = name;
        add(name, 0.0, 0);
        add(name, end, end);
        return this;
    }

    public boolean isGuide(String name) {
        return name.equals(guide);
    }

    public Kind kind() {
        return kind;
    }

    public String title() {
        return title;
    }

    public String positionLabel() {
        return positionLabel;
    }

    public String valueLabel() {
        return valueLabel;
    }

    public Map<String, List<Point>> series() {
        return series;
    }
}
