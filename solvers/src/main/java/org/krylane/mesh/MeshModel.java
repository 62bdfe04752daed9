package org.krylane.mesh;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.krylane.SparseMatrix;
import org.krylane.format.Limits;
import org.krylane.kernels.matrix.Grid;
import org.krylane.stencil.GridSizes;

/** The model problems that have no grid. Published times are taken on them, so they never change. */
public enum MeshModel {
    /** Diffusion on linear tetrahedra. */
    HEATMESH(3, 6 * 16),
    /** Diffusion on quadratic tetrahedra. */
    HEATMESH2(3, 6 * 100),
    /** Diffusion and uniform transport on linear tetrahedra, at a cell Peclet number of about 2. */
    FLOWMESH(3, 6 * 16),
    /** The Helmholtz equation on quadratic tetrahedra, with six cells to a wavelength. */
    WAVEMESH(3, 6 * 100),
    /** A clamped elastic body of linear tetrahedra. */
    SOLIDMESH(3, 6 * 144),
    /** A clamped plane elastic body of quadratic triangles. */
    PLANEMESH(2, 2 * 144),
    /** Nodes in a box, each joined to three nearby ones, with weights over four decades. */
    NETWORK(3, 13),
    /** A graph with hubs and no small cuts, with equal weights. */
    HUBS(1, 13);

    private static final double[] VELOCITY = {1.6, 1, 0.6};

    private final int dimensions;
    private final int termsPerCell;

    /** A model's matrix. An elastic body has an array of coordinates for each axis, and the others have none. */
    public record Built(SparseMatrix matrix, double[][] coordinates) {
        public Built(SparseMatrix matrix) {
            this(matrix, new double[0][]);
        }
    }

    MeshModel(int dimensions, int termsPerCell) {
        this.dimensions = dimensions;
        this.termsPerCell = termsPerCell;
    }

    /** The model that a name such as {@code heatmesh:50} starts with. */
    public static Optional<MeshModel> in(String specification) {
        return Arrays.stream(values())
                .filter(model -> model.name().equalsIgnoreCase(specification.split(":", 2)[0]))
                .findFirst();
    }

    /** Builds it at the size that follows the colon. */
    public Built build(String specification) {
        String[] parts = specification.split(":", 2);
        if (parts.length < 2) {
            throw new IllegalArgumentException("a model needs a size, as in " + this + ":32");
        }
        Grid cells = GridSizes.parse(parts[1], dimensions);
        if (cells.allCells() * termsPerCell > Limits.MAX_COUNT) {
            throw new IllegalArgumentException(
                    specification + " is assembled from more terms than the limit of " + Limits.MAX_COUNT);
        }
        return switch (this) {
            case HEATMESH -> new Built(mesh(1, cells).diffusion());
            case HEATMESH2 -> new Built(mesh(2, cells).diffusion());
            case FLOWMESH ->
                new Built(mesh(1, cells)
                        .scalar((v, i, u, j) ->
                                Mesh.dot(u.gradient(), v.gradient()) + Mesh.dot(VELOCITY, u.gradient()) * v.value()));
            case WAVEMESH ->
                new Built(mesh(2, cells)
                        .scalar((v, i, u, j) -> Mesh.dot(u.gradient(), v.gradient()) - u.value() * v.value()));
            case SOLIDMESH -> body(mesh(1, cells));
            case PLANEMESH -> body(mesh(2, cells));
            case NETWORK -> new Built(network(cells));
            case HUBS -> new Built(Networks.withHubs(cells.cells(), 0));
        };
    }

    private Mesh mesh(int degree, Grid cells) {
        return dimensions == 2
                ? new Mesh(degree, cells.nx(), cells.ny())
                : new Mesh(degree, cells.nx(), cells.ny(), cells.nz());
    }

    private static Built body(Mesh mesh) {
        return new Built(mesh.cantilever(), mesh.coordinates());
    }

    private static SparseMatrix network(Grid cells) {
        int line = cells.stride(1);
        int plane = cells.stride(2);
        int[] steps = {1, line, line + 1, plane, plane + 1, plane + line};
        return Networks.shuffled(Networks.of(cells.cells(), 3, 4, (node, random) -> {
            int step = steps[random.nextInt(steps.length)];
            return node - (step <= node ? step : 1);
        }));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
