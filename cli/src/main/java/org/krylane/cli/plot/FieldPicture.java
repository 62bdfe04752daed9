package org.krylane.cli.plot;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.krylane.perf.Chart;
import org.krylane.perf.Table;

/**
 * A quantity on a plane, by rows from the bottom. Cells with no value, or none above 0 on a scale that needs it, are
 * grey.
 */
public record FieldPicture(String title, double[][] rows, Scale scale) {
    /** Points along the viridis colour map. */
    private static final int[] COLOURS = {0x440154, 0x3b528b, 0x21918c, 0x5ec962, 0xfde725};

    private static final int EMPTY = 0xd9d9d9;
    private static final int MARGIN = 12;
    private static final int TOP = 58;
    private static final int LEGEND = 44;

    /** How values become colours. */
    public enum Scale {
        LINEAR,
        ROOT,
        LOGARITHMIC
    }

    /** Writes the pictures side by side, above a chart. */
    public static void write(Path file, String heading, List<FieldPicture> pictures, Chart chart) throws IOException {
        Pictures.write(file, () -> List.of(row(heading, pictures), Charts.draw(chart)));
    }

    private static BufferedImage row(String heading, List<FieldPicture> pictures) {
        int width = (Charts.WIDTH - MARGIN) / pictures.size() - MARGIN;
        double[][] first = pictures.getFirst().rows;
        int height = Math.clamp((long) width * first.length / first[0].length, width / 4, Charts.HEIGHT);
        BufferedImage page = new BufferedImage(Charts.WIDTH, TOP + height + LEGEND, BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = page.createGraphics();
        graphics.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        graphics.fillRect(0, 0, page.getWidth(), page.getHeight());
        graphics.setColor(Color.BLACK);
        graphics.setFont(new Font(Font.SANS_SERIF, Font.BOLD, 17));
        graphics.drawString(heading, MARGIN, 24);
        graphics.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 12));
        for (int k = 0; k < pictures.size(); k++) {
            pictures.get(k).draw(graphics, MARGIN + k * (width + MARGIN), width, height);
        }
        graphics.dispose();
        return page;
    }

    private void draw(Graphics2D graphics, int left, int width, int height) {
        DoubleSummaryStatistics range = Arrays.stream(rows)
                .flatMapToDouble(Arrays::stream)
                .filter(value -> Double.isFinite(level(value)))
                .summaryStatistics();
        double low = level(range.getMin());
        double span = level(range.getMax()) - low;
        BufferedImage cells = new BufferedImage(rows[0].length, rows.length, BufferedImage.TYPE_INT_RGB);
        for (int y = 0; y < rows.length; y++) {
            for (int x = 0; x < rows[y].length; x++) {
                double level = level(rows[y][x]);
                cells.setRGB(
                        x,
                        rows.length - 1 - y,
                        Double.isFinite(level) ? colour(span > 0 ? (level - low) / span : 0.5) : EMPTY);
            }
        }
        BufferedImage legend = new BufferedImage(width, 1, BufferedImage.TYPE_INT_RGB);
        IntStream.range(0, width).forEach(x -> legend.setRGB(x, 0, colour(x / (width - 1.0))));
        graphics.drawString(
                title + (scale == Scale.LINEAR ? "" : scale == Scale.ROOT ? " (root scale)" : " (log scale)"),
                left,
                TOP - 8);
        graphics.drawImage(cells, left, TOP, width, height, null);
        graphics.drawImage(legend, left, TOP + height + 6, width, 10, null);
        String top = Table.number(range.getMax());
        graphics.drawString(Table.number(range.getMin()), left, TOP + height + 32);
        graphics.drawString(top, left + width - graphics.getFontMetrics().stringWidth(top), TOP + height + 32);
    }

    private double level(double value) {
        return switch (scale) {
            case LINEAR -> value;
            case ROOT -> value > 0 ? Math.sqrt(value) : Double.NaN;
            case LOGARITHMIC -> Math.log(value);
        };
    }

    private static int colour(double share) {
        double place = share * (COLOURS.length - 1);
        int below = Math.min((int) place, COLOURS.length - 2);
        int rgb = 0;
        for (int shift = 0; shift < 24; shift += 8) {
            rgb |= (int) ((COLOURS[below] >> shift & 0xff) * (below + 1 - place)
                            + (COLOURS[below + 1] >> shift & 0xff) * (place - below))
                    << shift;
        }
        return rgb;
    }
}
