package org.krylane.flow.deck;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.krylane.format.TextScanner;
import org.krylane.kernels.matrix.Grid;

/**
 * The factors on the flow through faces: by cell, by fault, and between regions. Within a section the last value given
 * counts, and those of different sections multiply. They are gathered in the arrays TRANX, TRANY and TRANZ, at the cell
 * before the face.
 */
final class Multipliers {
    private final DeckArrays arrays;
    private final Map<String, List<Segment>> faults = new HashMap<>();
    private final Map<String, Double> faultFactors = new HashMap<>();

    /** The records of MULTREGT, the last one first. */
    private final List<Border> borders = new ArrayList<>();

    private final Map<String, Set<Double>> regionsInUse = new HashMap<>();
    private final Set<String> regionArrays = new LinkedHashSet<>();

    /** The faces across an axis, on the low or the high side of a box's cells. */
    private record Segment(int[] box, int axis, boolean low) {}

    /** A factor between two regions of an array, where a negative number stands for any. */
    private record Border(String array, int from, int to, double factor, String axes, String connections) {
        boolean joins(double a, double b) {
            return a == b ? from == a && to == b : (from != to || from < 0) && (leads(a, b) || leads(b, a));
        }

        private boolean leads(double a, double b) {
            return (from < 0 || from == a) && (to < 0 || to == b);
        }
    }

    Multipliers(DeckArrays arrays) {
        this.arrays = arrays;
    }

    /** Takes a record of FAULTS. */
    void addFault(Items items) {
        String face = items.atMost(8).name(7);
        if (!face.matches("[XYZIJK][-+]?")) {
            throw new IllegalArgumentException(
                    "a fault's face is one of X, Y, Z, I, J and K, perhaps with a minus, not "
                            + TextScanner.quote(face));
        }
        faults.computeIfAbsent(items.name(0), name -> new ArrayList<>())
                .add(new Segment(
                        arrays.parseBox(items, 1, arrays.whole()),
                        "XYZIJK".indexOf(face.charAt(0)) % 3,
                        face.endsWith("-")));
    }

    /** Takes a record of MULTFLT, whose name may end in a star to stand for several. */
    void multiplyFault(Items items) {
        String name = items.atMost(3).name(0);
        Pattern pattern = Pattern.compile(
                name.endsWith("*") ? Pattern.quote(name.substring(0, name.length() - 1)) + ".*" : Pattern.quote(name));
        Map<String, Double> matched = faults.keySet().stream()
                .filter(pattern.asMatchPredicate())
                .collect(Collectors.toMap(fault -> fault, fault -> items.factor(1, 1)));
        if (matched.isEmpty()) {
            throw new IllegalArgumentException("MULTFLT names " + TextScanner.quote(name) + ", which is no fault");
        }
        faultFactors.putAll(matched);
    }

    /** Takes a record of MULTREGT. Its region array defaults to that of the record before. */
    void addBorder(Items items) {
        Border border = new Border(
                Operations.regionArray(
                        items.atMost(6), 5, borders.isEmpty() ? Operations.MULTNUM : borders.getFirst().array),
                items.integer(0, -1),
                items.integer(1, -1),
                items.factor(2, 1),
                items.choice(3, "XYZ", "X", "Y", "Z", "XY", "XZ", "YZ"),
                items.choice(4, "ALL", "NNC", "NONNC", "NOAQUNNC"));
        borders.addFirst(border);
        regionArrays.add(border.array);
    }

    private static String gathered(int axis) {
        return "TRAN" + "XYZ".charAt(axis);
    }

    /** Ends a section. */
    void settle() {
        for (int axis = 0; axis < 3; axis++) {
            for (boolean low : new boolean[] {false, true}) {
                String name = "MULT" + "XYZ".charAt(axis) + (low ? "-" : "");
                if (arrays.has(name)) {
                    multiply(new Segment(arrays.whole(), axis, low), arrays.view(name));
                    arrays.remove(name);
                }
            }
        }
        faultFactors.forEach((name, factor) ->
                faults.getOrDefault(name, List.of()).forEach(segment -> multiply(segment, cell -> factor)));
        faultFactors.clear();
    }

    private void multiply(Segment segment, IntToDoubleFunction factor) {
        Grid grid = arrays.grid;
        double[] values = arrays.get(gathered(segment.axis));
        int shift = segment.low ? grid.stride(segment.axis) : 0;
        arrays.cells(segment.box)
                .filter(cell -> !segment.low || grid.coordinate(cell, segment.axis) > 0)
                .forEachOrdered(cell -> values[cell - shift] *= factor.applyAsDouble(cell));
    }

    /** The factor on the face after each cell, apart from that between regions. */
    IntToDoubleFunction ofFaces(int axis) {
        return arrays.view(gathered(axis));
    }

    /** The factor that their regions put between two cells. A region paired with itself acts on all its faces. */
    double between(int first, int second, int axis, boolean neighbours) {
        double product = 1;
        for (String array : regionArrays) {
            IntToDoubleFunction regions = Operations.regions(arrays, array);
            double a = regions.applyAsDouble(first);
            double b = regions.applyAsDouble(second);
            product *= factor(array, a, a, axis, neighbours);
            if (a != b) {
                product *= factor(array, b, b, axis, neighbours) * factor(array, a, b, axis, neighbours);
            }
        }
        return product;
    }

    /** The last record for a pair of numbers replaces all others, even those of another array. */
    private double factor(String array, double a, double b, int axis, boolean neighbours) {
        for (Border border : borders) {
            if (border.joins(a, b) && covers(border, a) && covers(border, b)) {
                boolean applies = border.array.equals(array)
                        && border.axes.indexOf("XYZ".charAt(axis)) >= 0
                        && !border.connections.equals(neighbours ? "NNC" : "NONNC");
                return applies ? border.factor : 1;
            }
        }
        return 1;
    }

    /** "Any region" means those that the record's array has. */
    private boolean covers(Border border, double region) {
        return border.from == region
                || border.to == region
                || regionsInUse
                        .computeIfAbsent(
                                border.array,
                                name -> IntStream.range(0, arrays.grid.cells())
                                        .mapToObj(Operations.regions(arrays, name)::applyAsDouble)
                                        .collect(Collectors.toSet()))
                        .contains(region);
    }

    /** Whether any face across an axis may have a factor. */
    boolean existAlong(int axis) {
        return arrays.has(gathered(axis)) || !borders.isEmpty();
    }
}
