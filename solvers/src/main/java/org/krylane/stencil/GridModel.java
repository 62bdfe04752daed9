package org.krylane.stencil;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.krylane.kernels.matrix.Grid;

/** The model problems. Speed targets are set on them, so they never change. */
public enum GridModel {
    /** Five points, diagonal 4, zero boundary values. */
    POISSON2D,
    /** Seven points, diagonal 6, zero boundary values. */
    POISSON3D,
    /** Seven points with zero row sums. */
    NEUMANN3D,
    /** Cell-centred diffusion with zero boundary values, where log10 k is half a random field. */
    DIFFUSION3D,
    /** Diffusion with k = 1e6 where the field is positive and 1 elsewhere. */
    JUMPS3D,
    /** Smooth diffusion with the x, y and z couplings times 1, 1e-2 and 1e-4. */
    ANISOTROPIC3D,
    /** Poisson plus upwind transport in a closed vortex about z, with cell Peclet numbers up to 10. */
    CONVECTION3D;

    private static final long SEED = 1;
    private static final double PECLET = 10;

    public static GridModel named(String name) {
        return Arrays.stream(values())
                .filter(model -> model.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("unknown model '" + name + "'; the models are "
                        + Arrays.stream(values()).map(GridModel::toString).collect(Collectors.joining(", "))));
    }

    public int dimensions() {
        return this == POISSON2D ? 2 : 3;
    }

    public Stencil stencil(Grid grid) {
        DoubleUnaryOperator smooth = field -> StrictMath.pow(10, 0.5 * field);
        return switch (this) {
            case POISSON2D, POISSON3D -> (cell, axis, side, neighbour) -> 1;
            case NEUMANN3D -> (cell, axis, side, neighbour) -> neighbour < 0 ? 0 : 1;
            case DIFFUSION3D -> diffusion(grid, smooth, 1, 1, 1);
            case JUMPS3D -> diffusion(grid, field -> field > 0 ? 1e6 : 1, 1, 1, 1);
            case ANISOTROPIC3D -> diffusion(grid, smooth, 1, 1e-2, 1e-4);
            case CONVECTION3D -> vortex(grid);
        };
    }

    private static Stencil diffusion(Grid grid, DoubleUnaryOperator conductivity, double... axisFactor) {
        double[] k = RandomField.generate(grid, SEED);
        Arrays.setAll(k, cell -> conductivity.applyAsDouble(k[cell]));
        return (cell, axis, side, neighbour) ->
                axisFactor[axis] * 2 * (neighbour < 0 ? k[cell] : k[cell] * k[neighbour] / (k[cell] + k[neighbour]));
    }

    /** Face fluxes are differences of the stream function sin(pi x) sin(pi y), so they balance in every cell. */
    private static Stencil vortex(Grid grid) {
        double[][] sine = new double[2][];
        double[] steepest = new double[2];
        for (int axis = 0; axis < 2; axis++) {
            int n = grid.length(axis);
            sine[axis] = IntStream.rangeClosed(0, n)
                    .mapToDouble(i -> StrictMath.sin(Math.PI * Math.min(i, n - i) / n))
                    .toArray();
            steepest[axis] = sine[axis][1];
        }
        double fastest = Math.max(sine[0][grid.nx() / 2] * steepest[1], sine[1][grid.ny() / 2] * steepest[0]);
        return (cell, axis, side, neighbour) -> {
            if (axis == 2 || fastest == 0) {
                return 1;
            }
            int along = grid.coordinate(cell, axis) + (side + 1) / 2;
            int across = grid.coordinate(cell, 1 - axis);
            double flux = sine[axis][along] * (sine[1 - axis][across + 1] - sine[1 - axis][across]);
            double outflow = (axis == 0 ? side : -side) * flux * PECLET / fastest;
            return 1 + Math.max(0, -outflow);
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
