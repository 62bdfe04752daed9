package org.krylane.flow.deck;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.krylane.flow.deck.PoreVolumes.State;
import org.krylane.kernels.matrix.Grid;

/**
 * The keyword PINCH, which joins active cells across the inactive ones between them in a column.
 *
 * @param threshold how thick each of the inactive cells may be
 * @param gap whether cells under the limit on pore volume are passed however thick they are
 * @param widest the distance between the two cells from which on they are never joined
 * @param inSeries whether the passed cells resist the flow as if they were active
 * @param leastMultiplier whether the least multiplier on the way counts, and not that under the upper cell
 */
record Pinch(double threshold, boolean gap, double widest, boolean inSeries, boolean leastMultiplier) {
    /** The cells of a grid along z. */
    record Columns(
            Grid grid,
            State[] states,
            IntToDoubleFunction thickness,
            IntToDoubleFunction permeability,
            Multipliers multipliers) {}

    static Pinch of(Items items) {
        return new Pinch(
                items.atMost(5).factor(0, 0.001),
                items.choice(1, "GAP", "NOGAP").equals("GAP"),
                items.factor(2, 1e20),
                items.choice(3, "TOPBOT", "ALL").equals("ALL"),
                items.choice(4, "TOP", "ALL").equals("ALL"));
    }

    List<Bridge> bridges(Columns columns) {
        int layer = columns.grid.stride(2);
        List<Bridge> bridges = new ArrayList<>();
        for (int top = 0; top < columns.states.length; top++) {
            if (columns.states[top] != State.ACTIVE) {
                continue;
            }
            int bottom = top + layer;
            double distance = 0;
            boolean thin = true;
            for (; bottom < columns.states.length && columns.states[bottom] != State.ACTIVE; bottom += layer) {
                distance += columns.thickness.applyAsDouble(bottom);
                thin &= (gap && columns.states[bottom] == State.SMALL)
                        || columns.thickness.applyAsDouble(bottom) <= threshold;
            }
            if (bottom < columns.states.length && Double.isNaN(distance)) {
                throw new IllegalArgumentException(
                        "PINCH needs the thickness of the inactive cells, but there is no DZ");
            }
            if (bottom < columns.states.length && bottom > top + layer && thin && distance < widest) {
                double factor = multiplier(columns, top, bottom) * columns.multipliers.between(top, bottom, 2, false);
                bridges.add(new Bridge(top, bottom, factor > 0 ? factor : 0));
            }
        }
        return bridges;
    }

    private double multiplier(Columns columns, int top, int bottom) {
        int layer = columns.grid.stride(2);
        IntToDoubleFunction factor = columns.multipliers.ofFaces(2);
        IntStream faces = IntStream.iterate(top, cell -> cell < bottom, cell -> cell + layer);
        if (!inSeries) {
            return leastMultiplier ? faces.mapToDouble(factor).min().orElseThrow() : factor.applyAsDouble(top);
        }
        IntToDoubleFunction resistance = cell -> columns.thickness.applyAsDouble(cell) == 0
                ? 0
                : columns.thickness.applyAsDouble(cell) / columns.permeability.applyAsDouble(cell);
        return (resistance.applyAsDouble(top) + resistance.applyAsDouble(bottom))
                / faces.mapToDouble(cell -> (resistance.applyAsDouble(cell) + resistance.applyAsDouble(cell + layer))
                                / factor.applyAsDouble(cell))
                        .sum();
    }
}
