package org.krylane.models;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.krylane.SparseMatrix;
import org.krylane.adapter.StoredMatrix;
import org.krylane.mesh.MeshModel;
import org.krylane.ranks.Span;
import org.krylane.stencil.GridModel;
import org.krylane.stencil.ModelName;

/**
 * Model matrices, named like {@code poisson3d:128}, {@code poisson2d:240x296} or {@code heatmesh:54}. Sizes that are
 * left out repeat the last one. A grid's unknowns are numbered with x fastest, and those of a mesh or a network in no
 * useful order. A name always gives the same matrix.
 */
public final class Models {
    private static final Pattern SPECIFICATION = Pattern.compile("([A-Za-z][A-Za-z0-9]+):([^/\\\\.]*)");

    private Models() {}

    /** Returns the names of the models, without sizes. */
    public static List<String> names() {
        return Stream.<Object>concat(Arrays.stream(GridModel.values()), Arrays.stream(MeshModel.values()))
                .map(Object::toString)
                .toList();
    }

    /** Returns whether the text has the form of a model and its size, and not that of a file's name. */
    public static boolean isModel(String text) {
        return SPECIFICATION.matcher(text).matches() || names().contains(text);
    }

    /**
     * Builds a model.
     *
     * @throws IllegalArgumentException if the name or a size is not valid
     */
    public static SparseMatrix matrix(String specification) {
        String kind = specification.split(":", 2)[0];
        if (!names().contains(kind.toLowerCase(Locale.ROOT))) {
            throw new IllegalArgumentException(
                    "unknown model '" + kind + "'; the models are " + String.join(", ", names()));
        }
        Optional<MeshModel> mesh = MeshModel.in(specification);
        if (mesh.isPresent()) {
            return mesh.get().build(specification).matrix();
        }
        ModelName model = ModelName.parse(specification);
        return StoredMatrix.of(model.rows(new Span(0, model.grid().cells())));
    }
}
