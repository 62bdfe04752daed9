package org.krylane.flow.image;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.krylane.format.Element;
import org.krylane.format.Input;
import org.krylane.format.TextScanner;
import org.krylane.kernels.matrix.Grid;

/**
 * VTK's XML image, .vti. The image is the array that is marked as the scalars, or else the only one with one component.
 * Its values may be text, base64 or appended, and the last two may be compressed in blocks.
 */
final class VtkImage {
    private static final int MAX_ARRAYS = 1000;
    private static final int MAX_BLOCKS = 1 << 22;

    private final Input input;
    private final Segmentation segmentation;
    private final List<Array> arrays = new ArrayList<>();
    private ByteOrder order = ByteOrder.LITTLE_ENDIAN;
    private int lengthBytes = Integer.BYTES;
    private boolean compressed;
    private long[] extent = {};
    private double[] spacing = {1};
    private String section = "";
    private String scalars = "";

    /** The first array is read in case no array has the marked name. What is wrong with it matters only then. */
    private @Nullable Exception faultOfFirst;

    /**
     * An array that could be the image.
     *
     * @param voxels those of an array that stands in its element, and has been read there
     */
    private record Array(
            String name, boolean marked, Grid grid, String type, long offset, Segmentation.@Nullable Voxels voxels) {}

    VtkImage(Input input, Segmentation segmentation) {
        this.input = input;
        this.segmentation = segmentation;
    }

    static boolean recognises(Input input) throws IOException {
        return HeaderLines.start(input).matches("(?s)\\s*<.*")
                && HeaderLines.start(input).contains("<VTKFile");
    }

    Scan read() throws IOException {
        VtkXml xml = new VtkXml(input);
        String element = xml.next();
        for (; element != null && !element.equals(VtkXml.APPENDED); element = xml.next()) {
            take(xml, element);
        }
        Array chosen = choose();
        Segmentation.Voxels voxels = chosen.voxels;
        if (voxels == null) {
            if (element == null || chosen.offset < 0) {
                throw input.error("the data of " + TextScanner.quote(chosen.name) + " is missing");
            }
            voxels = readAppended(chosen, xml.attribute("encoding", "base64"));
        }
        return Calibration.of(spacing, Double.NaN).apply(voxels.finish(chosen.grid, false));
    }

    private void take(VtkXml xml, String element) throws IOException {
        switch (element) {
            case "VTKFile" -> describeFile(xml);
            case "ImageData" -> {
                extent = HeaderLines.integers("WholeExtent", xml.attribute("WholeExtent", ""), 6, 6);
                spacing = HeaderLines.numbers("Spacing", xml.attribute("Spacing", "1"));
                Calibration.checkRotation(HeaderLines.numbers("Direction", xml.attribute("Direction", "1")));
            }
            case "Piece" -> {
                if (!Arrays.equals(extent, HeaderLines.integers("Extent", xml.attribute("Extent", ""), 6, 6))) {
                    throw input.error("it holds a part of the image, or several; save the whole as one piece");
                }
            }
            case "PointData", "CellData", "FieldData" -> {
                section = element;
                scalars = xml.attribute("Scalars", "");
            }
            case "DataArray" -> addArray(xml);
            default -> {}
        }
    }

    private void describeFile(VtkXml xml) throws IOException {
        String type = xml.attribute("type", "");
        String compressor = xml.attribute("compressor", "");
        if (!type.equals("ImageData")) {
            throw input.error("it is a VTK file of the type " + TextScanner.quote(type) + ", not ImageData");
        }
        if (!compressor.matches("vtkZLibDataCompressor|")) {
            throw input.error(
                    "its compressor is " + TextScanner.quote(compressor) + "; save it with zlib, or with none");
        }
        compressed = !compressor.isEmpty();
        order = xml.attribute("byte_order", "").equals("BigEndian") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        lengthBytes = xml.attribute("header_type", "").equals("UInt64") ? Long.BYTES : Integer.BYTES;
    }

    /** Of the arrays that stand in their elements, only the first and a marked one can be chosen, and are read. */
    private void addArray(VtkXml xml) throws IOException {
        String name = xml.attribute("Name", "");
        if (extent.length == 0
                || !section.matches("(Point|Cell)Data")
                || name.startsWith("vtk")
                || !xml.attribute("NumberOfComponents", "1").strip().equals("1")) {
            return;
        }
        if (arrays.size() == MAX_ARRAYS) {
            throw input.error("the limit is " + MAX_ARRAYS + " arrays");
        }
        Grid grid = LegacyVtk.gridOf(LegacyVtk.pointsOf(extent), section.equals("CellData"));
        String type = xml.attribute("type", "");
        String format = xml.attribute("format", "");
        boolean marked = !name.isEmpty() && name.equals(scalars);
        long offset = HeaderLines.integers("offset", xml.attribute("offset", "-1"), 1, 1)[0];
        boolean wanted = marked ? arrays.stream().noneMatch(Array::marked) : arrays.isEmpty();
        Segmentation.Voxels voxels = null;
        try {
            voxels = wanted ? readInline(xml, name, format, type, grid) : null;
        } catch (IOException | IllegalArgumentException e) {
            if (marked || scalars.isEmpty()) {
                throw e;
            }
            faultOfFirst = e;
        }
        arrays.add(new Array(name, marked, grid, type, offset, voxels));
    }

    /** Null if the array is appended. */
    private Segmentation.@Nullable Voxels readInline(VtkXml xml, String name, String format, String type, Grid grid)
            throws IOException {
        if (format.equals("binary")) {
            return readBinary(new Base64Stream(xml.text()), type, grid);
        }
        return !format.equals("ascii")
                ? null
                : input.readPart(input.name() + ", array " + TextScanner.quote(name), xml.text(), text -> {
                    Segmentation.Voxels found = segmentation.new Voxels(0);
                    TextVoxels.readAll(text, grid.cells(), found);
                    return found;
                });
    }

    private Array choose() throws IOException {
        List<Array> marked = arrays.stream().filter(Array::marked).toList();
        List<Array> best = marked.isEmpty() ? arrays : marked;
        if (best.size() != 1) {
            throw input.error(
                    best.isEmpty()
                            ? "it has no array with one value for each voxel"
                            : "the image could be " + TextScanner.quote(best.get(0).name) + " or "
                                    + TextScanner.quote(best.get(1).name)
                                    + "; save one array, or mark one as the scalars");
        }
        if (marked.isEmpty() && faultOfFirst instanceof IOException fault) {
            throw fault;
        }
        if (marked.isEmpty() && faultOfFirst instanceof IllegalArgumentException fault) {
            throw fault;
        }
        return best.getFirst();
    }

    /** Offsets count from after an underscore, in bytes of the file. */
    private Segmentation.Voxels readAppended(Array array, String encoding) throws IOException {
        int next = input.stream().read();
        while (next >= 0 && next <= ' ') {
            next = input.stream().read();
        }
        if (next != '_' || !encoding.matches("raw|base64")) {
            throw input.error("its appended data must be raw or base64, and start with an underscore");
        }
        input.stream().skipNBytes(array.offset);
        return readBinary(
                encoding.equals("raw") ? input.stream() : new Base64Stream(input.stream()), array.type, array.grid);
    }

    private Element element(String type) throws IOException {
        if (!type.matches("U?Int(8|16|32|64)|Float(32|64)")) {
            throw input.error("the type " + TextScanner.quote(type) + " is not supported; save it as UInt8");
        }
        int bits = Integer.parseInt(type.replaceAll("\\D", ""));
        return new Element(type.toLowerCase(Locale.ROOT).charAt(0), bits / Byte.SIZE, order);
    }

    /**
     * Plain data follows its length. Compressed data follows the number of blocks, the size of each, that of the last
     * if it is shorter, and what each takes in the file.
     */
    private Segmentation.Voxels readBinary(InputStream stream, String type, Grid grid) throws IOException {
        Element element = element(type);
        Element length = new Element('u', lengthBytes, order);
        Segmentation.Voxels voxels = segmentation.new Voxels(0);
        Input data = input.part(stream);
        double[] head = length.readAll(data, compressed ? 3 : 1, "lengths");
        double last = compressed && head[2] > 0 ? head[2] : head[compressed ? 1 : 0];
        double bytes = compressed ? (head[0] - 1) * head[1] + last : last;
        if (bytes != (double) grid.cells() * element.bytes()) {
            throw input.error("its array has " + (long) bytes + " bytes, but " + grid + " voxels of " + type + " take "
                    + (long) grid.cells() * element.bytes());
        }
        if (!compressed) {
            element.read(data, grid.cells(), "voxels", voxels);
            return voxels;
        }
        if (head[0] > MAX_BLOCKS || head[1] % element.bytes() != 0) {
            throw input.error("its blocks must hold whole values, and the limit is " + MAX_BLOCKS + " of them");
        }
        double[] packed = length.readAll(data, (long) head[0], "lengths");
        for (int block = 0; block < packed.length; block++) {
            long count = (long) (block + 1 < packed.length ? head[1] : last) / element.bytes();
            data.readSlice(
                    (long) packed[block],
                    slice -> slice.readDeflated(values -> {
                        element.read(values, count, "voxels of a block", voxels);
                        values.expectEnd(count + " voxels of a block");
                        return voxels;
                    }));
        }
        return voxels;
    }
}
