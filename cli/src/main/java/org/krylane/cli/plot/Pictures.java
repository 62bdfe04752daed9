package org.krylane.cli.plot;

import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import javax.imageio.ImageIO;
import org.krylane.format.AtomicFile;

/** Stacks pictures into one PNG file. */
final class Pictures {
    private Pictures() {}

    static void write(Path file, Supplier<List<BufferedImage>> painter) throws IOException {
        BufferedImage page = stack(paint(painter));
        AtomicFile.write(file, stream -> ImageIO.write(page, "png", stream));
    }

    private static List<BufferedImage> paint(Supplier<List<BufferedImage>> painter) throws IOException {
        try {
            new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB)
                    .createGraphics()
                    .getFontMetrics()
                    .stringWidth("x");
        } catch (LinkageError | InternalError | RuntimeException e) {
            throw new IOException("a plot needs fonts, and Java finds none: install fontconfig and a font", e);
        }
        return painter.get();
    }

    private static BufferedImage stack(List<BufferedImage> parts) {
        int height = parts.stream().mapToInt(BufferedImage::getHeight).sum();
        BufferedImage page = new BufferedImage(Charts.WIDTH, height, BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = page.createGraphics();
        int top = 0;
        for (BufferedImage part : parts) {
            graphics.drawImage(part, 0, top, null);
            top += part.getHeight();
        }
        graphics.dispose();
        return page;
    }
}
