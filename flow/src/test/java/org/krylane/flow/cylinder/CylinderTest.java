package org.krylane.flow.cylinder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.krylane.Statistics;

class CylinderTest {
    private static void runTo(Cylinder flow, double time) {
        while (flow.time() < time) {
            flow.step();
        }
    }

    @Test
    void theDragAtReynolds40IsWithinFivePerCent() {
        try (Cylinder flow = new Cylinder(70, 84, 40)) {
            runTo(flow, 25);
            assertThat(flow.drag()).isCloseTo(1.52, withinPercentage(5));
            assertThat(flow.lift()).isCloseTo(0, within(1e-3));
        }
    }

    @Test
    void theStrouhalNumberAtReynolds100IsWithinFivePerCent() {
        List<Double> upwards = new ArrayList<>();
        try (Cylinder flow = new Cylinder(100, 110, 100)
                .oscillate(0.15, 0.17, 1)
                .solveWith(builder -> builder.tolerance(1e-4).history(3))) {
            runTo(flow, 35);
            while (upwards.size() < 3 && flow.time() < 70) {
                double before = flow.lift();
                flow.step();
                if (before < 0 && flow.lift() >= 0) {
                    upwards.add(flow.time());
                }
            }
        }
        assertThat(2 / (upwards.get(2) - upwards.get(0))).isCloseTo(0.165, withinPercentage(5));
    }

    @Test
    void aSwingingCylinderConservesMassAndReusesItsSetUps() {
        try (Cylinder flow = new Cylinder(60, 74, 100).oscillate(0.25, 0.2, 1)) {
            runTo(flow, 3);
            assertThat(flow.largestDivergence()).isLessThan(1e-7);
            assertThat(flow.drag()).isBetween(0.8, 2.5);
            Statistics pressure = flow.statistics(Cylinder.Equation.PRESSURE);
            assertThat((long) pressure.setups()).isBetween(2L, pressure.solves() / 2);
        }
    }

    @Test
    void theCutCellsAddUpToTheCircle() {
        Ticks ticks = new Ticks(60, -3, -1, 1, 3, 0.2, 0.2);
        CutCells cells = new CutCells(ticks, ticks);
        cells.place(0.137);
        assertThat(36 - IntStream.range(0, 3600).mapToDouble(cells::volume).sum())
                .isCloseTo(Math.PI / 4, withinPercentage(0.5));
    }
}
