package org.krylane.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.format.Reading;
import org.krylane.operator.RigidBodyModes;
import org.krylane.perf.Archives;
import org.krylane.perf.Operand;
import picocli.CommandLine.Option;

/** What a user may tell multigrid about the nodes of a mesh. */
final class NodeOptions {
    @Option(
            names = "--coordinates",
            paramLabel = "FILE",
            description = "The mesh nodes, one to a row. They make multigrid several times faster on an elastic body.")
    @Nullable
    Path coordinates;

    @Option(
            names = "--near-null",
            paramLabel = "FILE",
            description = "Vectors that the matrix nearly maps to zero, one to a column, for multigrid.")
    @Nullable
    Path nearNull;

    /** Coordinates that fit the matrix. They may also be written with a row for each axis. */
    static double[][] axes(Path file, Operand a, Reading reading) throws IOException {
        double[][] columns = Archives.readColumns(file, reading);
        boolean byRows = columns.length > 3 && columns[0].length <= 3;
        double[][] axes = !byRows
                ? columns
                : IntStream.range(0, columns[0].length)
                        .mapToObj(axis -> Arrays.stream(columns)
                                .mapToDouble(node -> node[axis])
                                .toArray())
                        .toArray(double[][]::new);
        try {
            RigidBodyModes.of(a.rows(), RigidBodyModes.checked(axes));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
        }
        return axes;
    }

    /** The flags that a command line needs to say the same of the nodes. */
    String flags() {
        return (coordinates == null ? "" : "--coordinates FILE ") + (nearNull == null ? "" : "--near-null FILE ");
    }
}
