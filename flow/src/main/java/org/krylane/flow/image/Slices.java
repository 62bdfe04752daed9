package org.krylane.flow.image;

import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Locale;
import java.util.Objects;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.plugins.tiff.BaselineTIFFTagSet;
import javax.imageio.plugins.tiff.TIFFDirectory;
import javax.imageio.plugins.tiff.TIFFField;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.jspecify.annotations.Nullable;
import org.krylane.format.Input;
import org.krylane.format.Limits;
import org.krylane.format.Reading;
import org.krylane.io.FileFormatException;
import org.krylane.stencil.GridSizes;

/** Stacks the pages of a TIFF file, or the pictures in a folder, through the JDK's ImageIO. */
final class Slices {
    private static final int WHITE_IS_ZERO = 0;
    private static final int BLACK_IS_ZERO = 1;
    private static final int PALETTE = 3;
    private static final long MAX_PIXELS = 1 << 28;

    private final Segmentation segmentation;
    private final Palettes palettes;
    private final Segmentation.Voxels voxels;
    private @Nullable TiffCalibration calibration;
    private int width;
    private int height;
    private int pages;

    private Slices(Segmentation segmentation) {
        this.segmentation = segmentation;
        palettes = new Palettes(segmentation.pore());
        voxels = segmentation.new Voxels(0);
    }

    static boolean recognises(Input input) throws IOException {
        return input.startsWith('I', 'I', 42, 0)
                || input.startsWith('M', 'M', 0, 42)
                || input.startsWith('I', 'I', 43, 0)
                || input.startsWith(0x89, 'P', 'N', 'G');
    }

    static Scan readStack(Input input, Segmentation segmentation) throws IOException {
        Slices stack = new Slices(segmentation);
        return stack.add(input).finish();
    }

    static Scan readFolder(Path folder, Segmentation segmentation, Reading reading) throws IOException {
        SliceFolder found = SliceFolder.of(folder);
        Slices stack = new Slices(segmentation);
        for (int k = 0; k < found.files().size(); k++) {
            Input.read(found.files().get(k), reading.withProgress(share -> {}), stack::add);
            reading.progress().accept((k + 1.0) / found.files().size());
        }
        return stack.finish().withWarnings(found.warnings());
    }

    private Scan finish() {
        Scan scan = voxels.finish(GridSizes.of(width, height, pages), false);
        try {
            return calibration == null ? scan : calibration.apply(scan, segmentation.isGiven());
        } catch (ClassCastException | IndexOutOfBoundsException e) {
            throw new IllegalArgumentException("the tags of its resolution are damaged", e);
        }
    }

    private Slices add(Input input) throws IOException {
        try (ImageInputStream stream = new MemoryCacheImageInputStream(input.stream())) {
            Iterator<ImageReader> readers = ImageIO.getImageReaders(stream);
            if (!readers.hasNext()) {
                throw input.error("it is no picture that can be read; a BigTIFF must be saved as slices or raw voxels");
            }
            ImageReader reader = readers.next();
            reader.setInput(stream);
            try {
                addPages(input, reader, stream);
            } catch (FileFormatException | Palettes.Unreadable e) {
                throw e;
            } catch (IOException | RuntimeException e) {
                throw input.error("the picture is damaged or cut short ("
                        + Objects.toString(e.getMessage(), e.getClass().getSimpleName()) + ")");
            } finally {
                reader.dispose();
            }
        }
        return this;
    }

    private void addPages(Input input, ImageReader reader, ImageInputStream stream) throws IOException {
        boolean tiff = reader.getFormatName().toLowerCase(Locale.ROOT).startsWith("tif");
        TiffLayout layout = tiff ? TiffLayout.of(input, stream, reader) : new TiffLayout(1, false);
        if (tiff && pages == 0) {
            calibration = new TiffCalibration(TiffLayout.first(reader));
        }
        for (int page = 0; page < layout.pages(); page++) {
            int described = layout.contiguous() ? 0 : page;
            checkSize(input, reader.getWidth(described), reader.getHeight(described));
            if (layout.contiguous()) {
                TiffLayout.readContiguous(input, stream, reader, page, voxels);
            } else {
                TIFFDirectory tags = tiff ? TIFFDirectory.createFromMetadata(reader.getImageMetadata(page)) : null;
                addPage(
                        input,
                        reader.read(page),
                        meaning(reader, page, tags),
                        tags == null ? null : tags.getTIFFField(BaselineTIFFTagSet.TAG_COLOR_MAP));
            }
            input.reading().progress().accept((page + 1.0) / layout.pages());
            pages++;
        }
    }

    /** What a page's numbers mean, as TIFF's photometric tag has it. Grey of a few bits comes with a palette too. */
    private static int meaning(ImageReader reader, int page, @Nullable TIFFDirectory tags) throws IOException {
        if (tags != null) {
            TIFFField tag = tags.getTIFFField(BaselineTIFFTagSet.TAG_PHOTOMETRIC_INTERPRETATION);
            return tag == null ? BLACK_IS_ZERO : tag.getAsInt(0);
        }
        if (!reader.getFormatName().equalsIgnoreCase("png")) {
            return PALETTE;
        }
        IIOMetadata metadata = reader.getImageMetadata(page);
        IIOMetadataNode chunks = (IIOMetadataNode) metadata.getAsTree(metadata.getNativeMetadataFormatName());
        return chunks.getElementsByTagName("PLTE").getLength() > 0 ? PALETTE : BLACK_IS_ZERO;
    }

    private void checkSize(Input input, int columns, int rows) throws IOException {
        if (pages > 0 && (columns != width || rows != height)) {
            throw input.error("slice " + (pages + 1) + " is " + columns + "x" + rows + ", but those before it are "
                    + width + "x" + height);
        }
        long pixels = (long) columns * rows;
        if (pixels > MAX_PIXELS || pixels * (pages + 1) > Limits.MAX_COUNT || pixels / 65_536 > input.mostBytes()) {
            throw input.error(
                    "slices of " + columns + "x" + rows + " are past the limits, or more than the file can hold");
        }
        width = columns;
        height = rows;
    }

    /** ImageIO has inverted a page that is tagged WhiteIsZero, and the stored values are wanted. */
    private void addPage(Input input, BufferedImage page, int meaning, @Nullable TIFFField colourMap)
            throws IOException {
        boolean indexed = meaning == PALETTE && page.getColorModel() instanceof IndexColorModel;
        java.awt.image.Raster raster = page.getRaster();
        int colours = raster.getNumBands() < 3 ? 1 : 3;
        double top = Math.scalb(1.0, raster.getSampleModel().getSampleSize(0)) - 1;
        double[] line = new double[width];
        double[] other = new double[width];
        if (indexed) {
            palettes.startSlice(
                    colourMap != null
                            ? Palettes.coloursOf(colourMap)
                            : Palettes.coloursOf((IndexColorModel) page.getColorModel()));
        }
        for (int y = 0; y < height; y++) {
            raster.getSamples(0, y, width, 1, 0, line);
            for (int band = 1; band < colours; band++) {
                if (!Arrays.equals(line, raster.getSamples(0, y, width, 1, band, other))) {
                    throw input.error("slice " + (pages + 1) + " is in colour; save it as grey values or labels");
                }
            }
            for (int x = 0; meaning == WHITE_IS_ZERO && x < width; x++) {
                line[x] = top - line[x];
            }
            if (indexed) {
                palettes.convert(line);
            }
            voxels.accept(line, width);
        }
    }
}
