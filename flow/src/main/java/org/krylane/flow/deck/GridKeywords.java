package org.krylane.flow.deck;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.krylane.flow.deck.Keywords.Kind;
import org.krylane.kernels.matrix.Grid;
import org.krylane.stencil.GridSizes;

/** Obeys the keywords that describe the rock. */
final class GridKeywords {
    private final @Nullable Grid givenSize;
    private final double @Nullable [] givenCell;
    private @Nullable Cells cells;
    private Units units = Units.METRIC;
    private @Nullable Pinch pinch;
    private double leastVolume;
    private int reservoirs = 1;
    private boolean neighboursOnly;
    private boolean regionsByMultnum;

    /** What can be kept only once the grid's size is known. */
    private record Cells(DeckArrays arrays, PoreVolumes volumes, Multipliers multipliers) {}

    GridKeywords(@Nullable Grid givenSize, double @Nullable [] givenCell) {
        this.givenSize = givenSize;
        this.givenCell = givenCell;
    }

    void obey(DeckTokens tokens, String keyword) throws IOException {
        switch (keyword) {
            case "DIMENS", "SPECGRID" -> setSize(tokens.record(keyword));
            case "NUMRES" -> reservoirs = tokens.record(keyword).atMost(1).integer(0, 1);
            case "COORDSYS" -> readReservoirs(tokens, keyword);
            case "METRIC", "FIELD", "LAB", "PVT-M" -> units = units.withSystem(keyword);
            case "GRIDUNIT" -> units = units.withGridUnit(tokens.record(keyword).atMost(2));
            case "GRIDOPTS" -> regionsByMultnum = tokens.record(keyword).integer(1, 0) > 0;
            case "PINCH" -> pinch = Pinch.of(tokens.record(keyword));
            case "PINCHOUT" -> pinch = Pinch.of(new Items(keyword, List.of()));
            case "NOPINCH" -> pinch = null;
            case "NONNC" -> neighboursOnly = true;
            case "MINPV", "MINPORV", "MINPVFIL" ->
                leastVolume = tokens.record(keyword).atMost(1).factor(0, 1e-6);
            default -> obeyOnCells(tokens, keyword, cells(keyword));
        }
    }

    /** There is a record for each reservoir, and no slash after the last. */
    private void readReservoirs(DeckTokens tokens, String keyword) throws IOException {
        for (int k = 1; k <= Math.max(1, reservoirs); k++) {
            Items items = tokens.record(keyword).atMost(6);
            if (k < reservoirs && items.choice(3, "SEPARATE", "JOIN").equals("SEPARATE")) {
                throw new IllegalArgumentException(
                        "COORDSYS separates reservoir " + k + " from the next, which is not supported");
            }
        }
    }

    private void obeyOnCells(DeckTokens tokens, String keyword, Cells on) throws IOException {
        on.volumes.checkChange(keyword);
        DeckArrays arrays = on.arrays;
        Operations operations = new Operations(arrays, regionsByMultnum);
        switch (keyword) {
            case "BOX" -> arrays.setBox(arrays.parseBox(tokens.record(keyword).atMost(6), 0, arrays.box()));
            case "ENDBOX" -> arrays.setBox(arrays.whole());
            case "DXV", "DYV", "DZV", "COORD", "ZCORN", "DEPTHZ" ->
                Geometry.put(arrays, keyword, tokens.numbers(keyword));
            case "FAULTS" -> tokens.records(keyword, on.multipliers::addFault);
            case "MULTFLT" -> tokens.records(keyword, on.multipliers::multiplyFault);
            case "MULTREGT" -> tokens.records(keyword, on.multipliers::addBorder);
            case "MULTREGP" ->
                tokens.records(
                        keyword,
                        items ->
                                on.volumes.multiplyRegion(items, Operations.regionArray(items, 2, Operations.MULTNUM)));
            case "TRANX", "TRANY", "TRANZ" -> throw Deck.unsupported(keyword);
            default -> {
                if (Keywords.kindOf(keyword) == Kind.ARRAY) {
                    arrays.put(keyword, tokens.numbers(keyword));
                } else {
                    tokens.records(keyword, items -> operate(operations, items, on));
                }
            }
        }
    }

    /** A deck with no sections may compute on PORV straight after its porosities. */
    private void operate(Operations operations, Items items, Cells on) {
        if (Operations.target(items).equals("PORV") && !items.keyword().matches("EQUAL.*|COPY.*")) {
            on.volumes.compute(units);
        }
        on.volumes.checkChange(Operations.target(items));
        operations.apply(items);
    }

    private void setSize(Items items) {
        if (items.keyword().equals("SPECGRID") && items.has(4) && items.name(4).startsWith("T")) {
            throw new IllegalArgumentException("SPECGRID describes a radial grid, which is not supported");
        }
        reservoirs = items.atMost(5).integer(3, reservoirs);
        Grid grid = GridSizes.of(items.integer(0), items.integer(1), items.integer(2));
        Grid known = cells == null ? givenSize : cells.arrays.grid;
        if (known != null && !known.equals(grid)) {
            throw new IllegalArgumentException(
                    items.keyword() + " is " + grid + ", but the size is already given as " + known);
        }
        cells = cells == null ? on(grid) : cells;
    }

    private Cells on(Grid grid) {
        DeckArrays arrays = new DeckArrays(grid);
        return new Cells(arrays, new PoreVolumes(arrays, givenCell), new Multipliers(arrays));
    }

    private Cells cells(String user) {
        if (cells == null && givenSize == null) {
            throw new IllegalArgumentException(
                    user + " needs the grid's size: there is no DIMENS or SPECGRID before it, and none was given");
        }
        cells = cells == null ? on(Objects.requireNonNull(givenSize)) : cells;
        return cells;
    }

    /** Ends the section GRID or EDIT. */
    void endSection() {
        Cells on = cells("the deck");
        on.arrays.setBox(on.arrays.whole());
        on.volumes.settle(units);
        on.multipliers.settle();
    }

    Rock rock(Consumer<String> notes) {
        Cells on = cells("the deck");
        if (!on.arrays.has("PERMX")) {
            throw new IllegalArgumentException("there is no PERMX");
        }
        endSection();
        return new Rock(
                on.arrays,
                on.volumes,
                on.multipliers,
                on.volumes.states(leastVolume),
                neighboursOnly ? null : pinch,
                units,
                notes);
    }
}
