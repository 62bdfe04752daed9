package org.krylane.flow.darcy;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.DenseKernels;
import org.krylane.kernels.vector.Space;
import org.krylane.operator.Operator;
import org.krylane.stencil.Stencil;

/** The discrete Darcy problem. As an operator it is the exact Schur complement, G' A^-1 G, on the pressures. */
final class MixedSystem implements Operator {
    final Grid grid;
    final List<Faces> faces;
    /** Fluxes are counted in this unit, a power of two that brings the largest conductance near 1. */
    final double unit;

    private final Space space;
    private final double[] sources;
    private final double[][] flux;

    MixedSystem(Team team, Reservoir reservoir, SideCondition[] sides, double @Nullable [] givenSources) {
        grid = reservoir.grid();
        space = new Space(team, grid.cells());
        double largest = IntStream.range(0, grid.cells())
                .mapToDouble(cell -> reservoir.permeability(0, cell)
                        + reservoir.permeability(1, cell)
                        + reservoir.permeability(2, cell))
                .max()
                .orElse(0);
        unit = largest == 0 ? 1 : Math.scalb(1.0, Math.getExponent(largest * reservoir.width(0, 0)));
        faces = IntStream.range(0, 3)
                .mapToObj(axis -> new Faces(team, reservoir, axis, sides[2 * axis], sides[2 * axis + 1], unit))
                .toList();
        flux = faces.stream().map(across -> new double[across.grid.cells()]).toArray(double[][]::new);
        sources = space.newVector();
        for (Faces across : faces) {
            across.addOutflow(across.given, sources);
        }
        space.combine(
                -1,
                sources,
                givenSources == null ? 0 : 1 / unit,
                givenSources == null ? sources : givenSources,
                sources);
    }

    Space space() {
        return space;
    }

    /** What each cell must give off through the faces that are unknowns. */
    double[] sources() {
        return sources;
    }

    /** The unknown fluxes as {@link #imbalance} last left them. */
    double[] flux(int axis) {
        return flux[axis];
    }

    @Override
    public void apply(double[] p, double[] outflow) {
        space.zero(outflow);
        for (int axis = 0; axis < 3; axis++) {
            faces.get(axis).pressureDrops(p, flux[axis]);
            faces.get(axis).solve(flux[axis]);
            faces.get(axis).addOutflow(flux[axis], outflow);
        }
    }

    /**
     * Finds the fluxes that some pressures drive, and writes each cell's source less its outflow. Returns the norm of
     * that.
     */
    double imbalance(double[] p, double[] r) {
        space.zero(r);
        for (Faces across : faces) {
            double[] values = flux[across.axis];
            across.pressureDrops(p, values);
            DenseKernels.BEST.combine(1, values, 1, across.force, values, 0, values.length);
            across.solve(values);
            across.addOutflow(values, r);
        }
        return space.combineAndNorm(1, sources, -1, r, r);
    }

    double fluxNorm() {
        return Math.sqrt(Arrays.stream(flux)
                .mapToDouble(values -> DenseKernels.BEST.dot(values, values, 0, values.length))
                .sum());
    }

    /** The residual of A F + G p = g, relative to the pressure drops. */
    double momentumResidual(double[] p) {
        double residual = 0;
        double drops = 0;
        for (Faces across : faces) {
            double[] drop = new double[across.grid.cells()];
            across.pressureDrops(p, drop);
            for (int face = 0; face < drop.length; face++) {
                double driving = across.diagonal[face] == 0 ? 0 : drop[face] + across.force[face];
                double error = driving - across.resistance(face, flux[across.axis]);
                residual += error * error;
                drops += driving * driving;
            }
        }
        return residual == 0 ? 0 : Math.sqrt(residual / drops);
    }

    /**
     * F' A F in the caller's unit: the flow rate times the pressure drop. Its error is the square of the pressures'.
     */
    double dissipation() {
        return unit
                * faces.stream()
                        .mapToDouble(across -> IntStream.range(0, across.grid.cells())
                                .mapToDouble(
                                        face -> flux[across.axis][face] * across.resistance(face, flux[across.axis]))
                                .sum())
                        .sum();
    }

    /**
     * G' diag(A)^-1 G, whose spectrum is within a factor of 3 of the complement's. A cell with no open face gets a 1.
     */
    Csr standIn() {
        Stencil stencil = (cell, axis, side, neighbour) -> {
            double diagonal = faces.get(axis).diagonal[faces.get(axis).face(cell, side)];
            return diagonal == 0 ? 0 : 1 / diagonal;
        };
        Csr a = stencil.assemble(grid, 3, 0, grid.cells());
        IntStream.range(0, a.rows())
                .filter(row -> a.absoluteSum(row) == 0)
                .forEach(row -> a.value()[a.find(row, row)] = 1);
        return a;
    }

    @Override
    public boolean isSymmetric() {
        return true;
    }
}
