package org.krylane.flow.image;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.imageio.plugins.tiff.BaselineTIFFTagSet;
import javax.imageio.plugins.tiff.TIFFDirectory;
import javax.imageio.plugins.tiff.TIFFField;
import org.krylane.flow.Axis;
import org.krylane.format.TextScanner;

/**
 * The voxel's size as ImageJ and OME write it in a TIFF file's description. The resolution tags alone are no
 * calibration, since most programs fill them with a printer's dots per inch.
 */
record TiffCalibration(TIFFDirectory first) {
    private static final double MICROMETRE = 1e-6;

    static String description(TIFFDirectory directory) {
        TIFFField field = directory.getTIFFField(BaselineTIFFTagSet.TAG_IMAGE_DESCRIPTION);
        return field == null ? "" : field.getAsString(0);
    }

    /** The value of ImageJ's line {@code key=value}, or of OME's attribute. */
    static String value(String description, String key, String usual) {
        Matcher found = Pattern.compile(
                        description.startsWith("ImageJ=") ? "(?m)^" + key + "=(.*)$" : "\\s" + key + "=\"([^\"]*)\"")
                .matcher(description);
        return (description.startsWith("ImageJ=") || description.contains("<OME")) && found.find()
                ? found.group(1).strip()
                : usual;
    }

    private String value(String key, String usual) {
        return value(description(first), key, usual);
    }

    Scan apply(Scan scan, boolean valuesGiven) {
        List<String> warnings = new ArrayList<>();
        if (valuesGiven && !value("cf", "").isEmpty()) {
            warnings.add("ImageJ shows this file's values on a scale of its own, but the stored ones are used");
        }
        boolean ome = !value("PhysicalSizeX", "").isEmpty();
        String unit = ome ? value("PhysicalSizeXUnit", "um") : value("unit", "pixel");
        double metres = metresIn(unit);
        if (Double.isNaN(metres) && !unit.matches("pixels?|")) {
            String note = "its unit " + TextScanner.quote(unit) + " is not taken for a calibration";
            return scan.withVoxelSize(OptionalDouble.empty(), List.of(note)).withWarnings(warnings);
        }
        String depth = value(ome ? "PhysicalSizeZ" : "spacing", "");
        if (Double.isNaN(metres) && depth.isEmpty()) {
            return scan.withWarnings(warnings);
        }
        if (!ome && contradictsCentimetres(metres)) {
            warnings.add("its resolution is marked as pixels per cm, but is taken per " + unit + ", as ImageJ does");
        }
        double[] edges = ome ? omeEdges(metres) : imageJEdges(unit);
        if (depth.isEmpty() && edges[0] != 1 && scan.image().voxels(Axis.Z) > 1) {
            warnings.add("the file gives no distance between its slices, so that is taken as a pixel's width");
        }
        return Calibration.of(edges, metres).apply(scan).withWarnings(warnings);
    }

    /** ImageIO reads the description as ASCII, which loses the first letter of micrometres. */
    private static double metresIn(String unit) {
        return Calibration.metresIn(unit.replaceFirst("^([^\\x00-\\x7f]{1,2}|&#181;|&#xB5;)m$", "um"));
    }

    private boolean contradictsCentimetres(double metres) {
        return countsInCentimetres() && metres != MICROMETRE && metres != 1e-2 && !Double.isNaN(metres);
    }

    private boolean countsInCentimetres() {
        return resolution(BaselineTIFFTagSet.TAG_RESOLUTION_UNIT, 0) == BaselineTIFFTagSet.RESOLUTION_UNIT_CENTIMETER;
    }

    /**
     * In the unit of x. ImageJ takes the resolutions as pixels in one of its own units, whatever TIFF's unit is. Its
     * one exception is micrometres in a file that counts in centimetres.
     */
    private double[] imageJEdges(String unit) {
        boolean known = !Double.isNaN(metresIn(unit));
        double per = countsInCentimetres() && metresIn(unit) == MICROMETRE ? 1e4 : 1;
        double width = known ? per / resolution(BaselineTIFFTagSet.TAG_X_RESOLUTION, per) : 1;
        double height = known ? per / resolution(BaselineTIFFTagSet.TAG_Y_RESOLUTION, per / width) : 1;
        double depth = HeaderLines.numbers("spacing", value("spacing", Double.toString(width)))[0];
        return new double[] {
            width,
            known ? height * metresIn(value("yunit", unit)) / metresIn(unit) : height,
            known && !value("spacing", "").isEmpty() ? depth * metresIn(value("zunit", unit)) / metresIn(unit) : depth
        };
    }

    private double resolution(int tag, double usual) {
        TIFFField field = first.getTIFFField(tag);
        return field == null || field.getCount() == 0 || !(field.getAsDouble(0) > 0) ? usual : field.getAsDouble(0);
    }

    private double[] omeEdges(double metres) {
        double[] edges = new double[3];
        for (Axis axis : Axis.values()) {
            String key =
                    value("PhysicalSize" + axis.name(), "").isEmpty() ? "PhysicalSizeX" : "PhysicalSize" + axis.name();
            edges[axis.index()] =
                    HeaderLines.numbers(key, value(key, ""))[0] * (metresIn(value(key + "Unit", "um")) / metres);
        }
        return edges;
    }
}
