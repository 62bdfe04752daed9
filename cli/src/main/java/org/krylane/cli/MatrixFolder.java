package org.krylane.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.krylane.perf.Matrices;

/** The systems in a folder. Each matrix may have files beside it for its right-hand side and its nodes. */
final class MatrixFolder {
    private static final List<String> RHS = List.of(".rhs", "_b", "_rhs1");
    private static final List<String> NODES = List.of(".xyz", "_coord");
    private static final List<String> ENDINGS = List.of(".mtx", ".mtx.gz", ".npy", ".txt");

    private MatrixFolder() {}

    /** Each has the folder's tolerance. */
    static List<SystemOptions> systemsIn(SystemOptions folder) throws IOException {
        if (folder.rhs != null || !folder.nodes.flags().isEmpty()) {
            throw new IllegalArgumentException(
                    "with a folder, put each matrix's vectors beside it, as NAME.rhs.npy and NAME.xyz.npy");
        }
        List<SystemOptions> systems = new ArrayList<>();
        for (String file : Matrices.filesIn(folder.name)) {
            SystemOptions system = new SystemOptions();
            system.name = file;
            system.tolerance = folder.tolerance;
            system.rhs = beside(file, RHS);
            system.nodes.coordinates = beside(file, NODES);
            systems.add(system);
        }
        Set<Path> vectors = new HashSet<>();
        for (SystemOptions system : systems) {
            Optional.ofNullable(system.rhs).ifPresent(vectors::add);
            Optional.ofNullable(system.nodes.coordinates).ifPresent(vectors::add);
        }
        systems.removeIf(system -> vectors.contains(Path.of(system.name)));
        return systems;
    }

    private static @Nullable Path beside(String matrix, List<String> marks) {
        return marks.stream()
                .flatMap(mark -> ENDINGS.stream()
                        .map(ending -> Path.of(matrix).resolveSibling(Matrices.shortName(matrix) + mark + ending)))
                .filter(Files::isRegularFile)
                .findFirst()
                .orElse(null);
    }
}
