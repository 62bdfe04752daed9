package org.krylane.flow.stokes;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.krylane.kernels.matrix.Grid;

/**
 * What moves the fluid, and the units in which it is given.
 *
 * @param force the body force for each unit of volume
 */
record Drive(double spacing, double viscosity, double[] force) {
    /** The pressure that is 1 in the system's units. */
    double pressureUnit() {
        return viscosity / spacing;
    }

    /** The right-hand side of the steady problem, with its mass equations not yet weighted. */
    double[] rhs(StokesSystem system) {
        double[] b = new double[system.size()];
        Walls walls = system.pores.walls;
        Grid grid = system.pores.grid;
        system.forEachRow((row, place, position) -> {
            for (int axis = 0; axis < 3; axis++) {
                b[4 * row + axis] = system.volume(4 * row + axis) * force[axis] * spacing / pressureUnit();
            }
            for (int side = 0; side < 6; side++) {
                int at = position[side / 2];
                int length = grid.length(side / 2);
                if (walls.is(side, Walls.Kind.PRESSURE)
                        && at == side % 2 * length
                        && system.volume(4 * row + side / 2) > 0) {
                    b[4 * row + side / 2] +=
                            (side % 2 == 0 ? 1 : -1) * given(system, side, 0, position, -1) / pressureUnit();
                } else if (walls.is(side, Walls.Kind.VELOCITY)) {
                    addVelocity(system, side, row, position, b);
                }
            }
        });
        return b;
    }

    private void addVelocity(StokesSystem system, int side, int row, int[] position, double[] b) {
        int axis = side / 2;
        boolean high = side % 2 == 1;
        int outermost = high ? system.pores.grid.length(axis) - 1 : 0;
        if (position[axis] == (high ? outermost : 1) && system.volume(4 * row + axis) > 0) {
            b[4 * row + axis] += given(system, side, axis, position, -1);
        }
        if (position[axis] != outermost) {
            return;
        }
        if (system.volume(4 * row + 3) > 0) {
            b[4 * row + 3] += (high ? 1 : -1) * given(system, side, axis, position, -1);
        }
        for (int along = 0; along < 3; along++) {
            if (along != axis && system.volume(4 * row + along) > 0) {
                b[4 * row + along] += 2 * system.volume(4 * row + along) * given(system, side, along, position, along);
            }
        }
    }

    /** The value on a side opposite a cell's centre, or opposite its lower face along an axis. */
    double given(StokesSystem system, int side, int component, int[] position, int faceAxis) {
        double[] point = new double[3];
        Arrays.setAll(
                point,
                axis -> axis == side / 2
                        ? side % 2 * system.pores.grid.length(axis)
                        : position[axis] + (axis == faceAxis ? 0 : 0.5));
        return system.pores.walls.value(side, component, point, spacing);
    }

    /** A first guess: no flow, and between two pressure sides a pressure that falls evenly. */
    double[] guess(StokesSystem system) {
        double[] x = new double[system.size()];
        Walls walls = system.pores.walls;
        OptionalInt found = IntStream.range(0, 3)
                .filter(a -> walls.is(2 * a, Walls.Kind.PRESSURE) && walls.is(2 * a + 1, Walls.Kind.PRESSURE))
                .findFirst();
        found.ifPresent(axis -> {
            int[] middle = {system.pores.grid.nx() / 2, system.pores.grid.ny() / 2, system.pores.grid.nz() / 2};
            double low = given(system, 2 * axis, 0, middle, -1) / pressureUnit();
            double slope = (given(system, 2 * axis + 1, 0, middle, -1) / pressureUnit() - low)
                    / system.pores.grid.length(axis);
            system.forEachRow((row, place, position) ->
                    x[4 * row + 3] = system.volume(4 * row + 3) * (low + slope * (position[axis] + 0.5)));
        });
        return x;
    }
}
