package org.krylane.flow.deck;

import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.krylane.flow.deck.Keywords.Kind;
import org.krylane.format.TextScanner;
import org.krylane.stencil.GridSizes;

/** The records of one keyword that computes an array, in a box or in a numbered region. */
final class Operations {
    static final String MULTNUM = "MULTNUM";

    private final DeckArrays arrays;
    private final boolean regionsByMultnum;

    /** A record with no box has that of the record before. */
    private int[] box;

    /** @param regionsByMultnum whether a record that names no region array means MULTNUM, and not FLUXNUM */
    Operations(DeckArrays arrays, boolean regionsByMultnum) {
        this.arrays = arrays;
        this.regionsByMultnum = regionsByMultnum;
        box = arrays.box();
    }

    /** The array that a record changes. */
    static String target(Items items) {
        return items.name(items.keyword().startsWith("COPY") ? 1 : 0);
    }

    void apply(Items items) {
        String keyword = items.keyword();
        boolean general = keyword.startsWith("OPERATE");
        int function = keyword.equals("OPERATE") ? 7 : 2;
        items.atMost(keyword.endsWith("REG") ? 4 : general ? function + (function == 7 ? 4 : 5) : 8);
        if (!keyword.endsWith("REG") && !keyword.equals("OPERATER")) {
            box = arrays.parseBox(items, general ? 1 : 2, box);
        }
        String target = target(items);
        if (Keywords.kindOf(target) == Kind.IDLE_ARRAY) {
            return;
        }
        if (Keywords.kindOf(target) != Kind.ARRAY) {
            throw Deck.unsupported(target);
        }
        if (target.startsWith("TRAN") && !keyword.startsWith("MULTI") && !isZeroing(items)) {
            throw new IllegalArgumentException(
                    target + " may be multiplied or set to 0, but not changed in other ways");
        }
        change(
                items,
                target,
                general ? items.name(function + 1) : keyword.startsWith("EQUAL") ? "" : items.name(0),
                general ? formula(items, function) : arithmetic(items));
    }

    private static boolean isZeroing(Items items) {
        return items.keyword().startsWith("EQUAL") && items.number(1, 0) == 0;
    }

    /** The formula takes the target's old value and the source's. There is no source if its name is empty. */
    private void change(Items items, String target, String source, DoubleBinaryOperator formula) {
        if (!source.isEmpty() && !isReadable(source, target)) {
            throw new IllegalArgumentException(items.keyword() + " uses " + TextScanner.quote(source)
                    + ", which has not been given or is not kept");
        }
        Supplier<IntStream> cells = cellsOf(items);
        arrays.fillDown(source, cells.get());
        IntToDoubleFunction from = arrays.view(source);
        double[] values = arrays.get(target);
        cells.get().forEachOrdered(cell -> {
            double given = from.applyAsDouble(cell);
            double result = formula.applyAsDouble(values[cell], given);
            if (!Double.isFinite(result) && !Double.isNaN(given)) {
                throw new IllegalArgumentException(items.keyword() + " makes " + target + " " + result + " in "
                        + GridSizes.cellName(arrays.grid, cell));
            }
            values[cell] = result;
        });
    }

    private boolean isReadable(String source, String target) {
        return Keywords.kindOf(source) == Kind.ARRAY
                && (arrays.has(source) || DeckArrays.startsAtOne(source))
                && (source.equals(target) || !source.startsWith("TRAN"));
    }

    private Supplier<IntStream> cellsOf(Items items) {
        if (items.keyword().equals("OPERATER")) {
            return () -> region(items.has(6) ? items.name(6) : "OPERNUM", items.integer(1));
        }
        return items.keyword().endsWith("REG")
                ? () -> region(regionArray(items, 3, usualRegions()), items.integer(2))
                : () -> arrays.cells(box);
    }

    /** OPM refuses a deck that lacks the FLUXNUM which it would take, so MULTNUM can stand in with no conflict. */
    private String usualRegions() {
        return regionsByMultnum || (arrays.has(MULTNUM) && !arrays.has("FLUXNUM")) ? MULTNUM : "FLUXNUM";
    }

    /** The array of region numbers that an item names by its initial. */
    static String regionArray(Items items, int item, String usual) {
        if (!items.has(item)) {
            return usual;
        }
        return switch (items.choice(item, "M", "F", "O")) {
            case "M" -> MULTNUM;
            case "F" -> "FLUXNUM";
            default -> "OPERNUM";
        };
    }

    private IntStream region(String name, int number) {
        IntToDoubleFunction numbers = regions(arrays, name);
        return IntStream.range(0, arrays.grid.cells()).filter(cell -> numbers.applyAsDouble(cell) == number);
    }

    /** The region of each cell, which is 1 where the array has a gap. MULTNUM may be missing altogether. */
    static IntToDoubleFunction regions(DeckArrays arrays, String name) {
        if (!arrays.has(name) && !name.equals(MULTNUM)) {
            throw new IllegalArgumentException("the regions " + TextScanner.quote(name) + " have not been given");
        }
        IntToDoubleFunction numbers = arrays.view(name);
        return cell -> Double.isNaN(numbers.applyAsDouble(cell)) ? 1 : numbers.applyAsDouble(cell);
    }

    private static DoubleBinaryOperator arithmetic(Items items) {
        if (items.keyword().startsWith("COPY")) {
            return (old, x) -> x;
        }
        double value = items.number(1);
        return switch (items.keyword()) {
            case "MULTIPLY", "MULTIREG" -> (old, x) -> product(old, value);
            case "ADD", "ADDREG" -> (old, x) -> old + value;
            case "MINVALUE" -> (old, x) -> Math.max(old, value);
            case "MAXVALUE" -> (old, x) -> Math.min(old, value);
            default -> (old, x) -> value;
        };
    }

    /** Zero times a value that is not known is still zero. */
    static double product(double a, double b) {
        return a == 0 || b == 0 ? 0 : a * b;
    }

    private static DoubleBinaryOperator formula(Items items, int function) {
        double a = items.number(function + 2, 0);
        double b = items.number(function + 3, 0);
        return switch (items.name(function)) {
            case "MULTA" -> (old, x) -> a * x + b;
            case "POLY" -> (old, x) -> old + a * Math.pow(x, b);
            case "SLOG" -> (old, x) -> Math.pow(10, a + b * x);
            case "LOG10" -> (old, x) -> Math.log10(x);
            case "LOGE" -> (old, x) -> Math.log(x);
            case "INV" -> (old, x) -> 1 / x;
            case "MULTX" -> (old, x) -> a * x;
            case "ADDX" -> (old, x) -> a + x;
            case "COPY" -> (old, x) -> x;
            case "MAXLIM" -> (old, x) -> Math.min(a, x);
            case "MINLIM" -> (old, x) -> Math.max(a, x);
            case "MULTP" -> (old, x) -> a * Math.pow(x, b);
            case "ABS" -> (old, x) -> Math.abs(x);
            case "MULTIPLY" -> (old, x) -> old * x;
            default ->
                throw new IllegalArgumentException(
                        items.keyword() + " has no function " + TextScanner.quote(items.name(function)));
        };
    }
}
