package org.krylane.cli.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jfree.chart.ChartFactory;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.StandardChartTheme;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.DefaultDrawingSupplier;
import org.jfree.chart.plot.PlotOrientation;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.category.StandardBarPainter;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.category.DefaultCategoryDataset;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;
import org.krylane.perf.Chart;

/** Draws charts with JFreeChart. */
public final class Charts {
    static final int WIDTH = 900;
    static final int HEIGHT = 520;

    /** Okabe and Ito's colours, which people with any colour vision can tell apart. */
    private static final int[] PALETTE = {0x0072b2, 0xe69f00, 0x009e73, 0xd55e00, 0xcc79a7, 0x56b4e9, 0x000000, 0x999999
    };

    private Charts() {}

    /** Writes charts, one below the other. */
    public static void write(Path file, Chart... charts) throws IOException {
        Pictures.write(file, () -> Arrays.stream(charts).map(Charts::draw).toList());
    }

    static BufferedImage draw(Chart chart) {
        boolean bars = chart.kind() == Chart.Kind.BARS || chart.kind() == Chart.Kind.STACKED_BARS;
        JFreeChart drawn = bars ? bars(chart) : curves(chart);
        theme().apply(drawn);
        if (drawn.getPlot() instanceof XYPlot plot) {
            style(chart, plot);
        }
        if (chart.series().size() < 2) {
            drawn.removeLegend();
        }
        return drawn.createBufferedImage(WIDTH, HEIGHT);
    }

    private static JFreeChart bars(Chart chart) {
        DefaultCategoryDataset data = new DefaultCategoryDataset();
        chart.series()
                .forEach((name, points) ->
                        points.forEach(point -> data.addValue(point.value(), name, point.position())));
        String title = chart.title();
        String positions = chart.positionLabel();
        String values = chart.valueLabel();
        PlotOrientation sideways = PlotOrientation.HORIZONTAL;
        return chart.kind() == Chart.Kind.BARS
                ? ChartFactory.createBarChart(title, positions, values, data, sideways, true, false, false)
                : ChartFactory.createStackedBarChart(title, positions, values, data, sideways, true, false, false);
    }

    private static JFreeChart curves(Chart chart) {
        XYSeriesCollection data = new XYSeriesCollection();
        chart.series().forEach((name, points) -> {
            XYSeries series = new XYSeries(name, false);
            points.forEach(point -> series.add((Number) point.position(), point.value(), false));
            data.addSeries(series);
        });
        JFreeChart drawn =
                ChartFactory.createXYLineChart(chart.title(), chart.positionLabel(), chart.valueLabel(), data);
        if (chart.kind() == Chart.Kind.LOG_LINES && data.getSeriesCount() > 0) {
            LogAxis axis = new LogAxis(chart.valueLabel());
            axis.setStandardTickUnits(NumberAxis.createIntegerTickUnits());
            axis.setSmallestValue(Double.MIN_NORMAL);
            drawn.getXYPlot().setRangeAxis(axis);
        }
        return drawn;
    }

    private static void style(Chart chart, XYPlot plot) {
        XYLineAndShapeRenderer renderer = (XYLineAndShapeRenderer) plot.getRenderer();
        int series = 0;
        for (Map.Entry<String, List<Chart.Point>> entry : chart.series().entrySet()) {
            boolean line = chart.kind() != Chart.Kind.POINTS || chart.isGuide(entry.getKey());
            renderer.setSeriesLinesVisible(series, line);
            renderer.setSeriesShapesVisible(
                    series,
                    !chart.isGuide(entry.getKey()) && (!line || entry.getValue().size() < 40));
            renderer.setSeriesStroke(series++, new BasicStroke(2));
            if (entry.getValue().getFirst().position() instanceof Integer) {
                plot.getDomainAxis().setStandardTickUnits(NumberAxis.createIntegerTickUnits());
            }
        }
    }

    static StandardChartTheme theme() {
        StandardChartTheme theme = new StandardChartTheme("krylane");
        theme.setExtraLargeFont(new Font(Font.SANS_SERIF, Font.BOLD, 17));
        theme.setLargeFont(new Font(Font.SANS_SERIF, Font.PLAIN, 14));
        theme.setRegularFont(new Font(Font.SANS_SERIF, Font.PLAIN, 12));
        theme.setPlotBackgroundPaint(Color.WHITE);
        theme.setDomainGridlinePaint(Color.LIGHT_GRAY);
        theme.setRangeGridlinePaint(Color.LIGHT_GRAY);
        theme.setBarPainter(new StandardBarPainter());
        theme.setDrawingSupplier(new DefaultDrawingSupplier(
                Arrays.stream(PALETTE).mapToObj(Color::new).toArray(Color[]::new),
                DefaultDrawingSupplier.DEFAULT_OUTLINE_PAINT_SEQUENCE,
                DefaultDrawingSupplier.DEFAULT_STROKE_SEQUENCE,
                DefaultDrawingSupplier.DEFAULT_OUTLINE_STROKE_SEQUENCE,
                DefaultDrawingSupplier.DEFAULT_SHAPE_SEQUENCE));
        return theme;
    }
}
