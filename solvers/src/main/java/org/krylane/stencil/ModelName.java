package org.krylane.stencil;

import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Grid;
import org.krylane.ranks.Span;

/** A model with its size, as a name such as {@code poisson3d:128} gives them. */
public record ModelName(GridModel model, Grid grid) {
    public static ModelName parse(String specification) {
        String[] parts = specification.split(":", 2);
        GridModel model = GridModel.named(parts[0]);
        if (parts.length < 2) {
            throw new IllegalArgumentException("a model needs a size, as in " + model + ":64");
        }
        return new ModelName(model, GridSizes.parse(parts[1], model.dimensions()));
    }

    /** Some of the matrix's rows, with all its columns. */
    public Csr rows(Span span) {
        return model.stencil(grid).assemble(grid, model.dimensions(), (int) span.first(), (int) span.end());
    }
}
