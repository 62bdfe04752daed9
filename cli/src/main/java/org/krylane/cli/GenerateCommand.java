package org.krylane.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.krylane.SparseMatrix;
import org.krylane.io.MatrixFiles;
import org.krylane.mesh.MeshModel;
import org.krylane.mesh.Networks;
import org.krylane.perf.Matrices;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code krylane generate}. */
@Command(
        description = "Writes a built-in test matrix (a model) as a Matrix Market file.",
        footer = GenerateCommand.MODELS)
final class GenerateCommand extends Subcommand {
    /** A paragraph of the help. */
    static final String MODELS = "%nA model is a built-in test matrix with its size, as in poisson2d:240x296:%n"
            + "  poisson2d, poisson3d, neumann3d, diffusion3d, jumps3d, anisotropic3d, convection3d%n"
            + "  heatmesh, heatmesh2, flowmesh, wavemesh, solidmesh, planemesh, network, hubs";

    @Parameters(paramLabel = "MODEL", description = "A model and its size, such as poisson3d:100 or poisson2d:240x296.")
    String model = "";

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "FILE",
            description = "The file; gzipped if it ends in .gz.")
    Path output = Path.of("");

    @Option(names = "--shuffle", description = "Number the unknowns in a fixed random order, which hides the grid.")
    boolean shuffle;

    @Option(names = "--coordinates", paramLabel = "FILE", description = "Write an elastic body's nodes too.")
    @Nullable
    Path coordinates;

    @Override
    int run(Report report) throws IOException {
        checkOutputs(output, coordinates);
        MeshModel.Built built = Matrices.model(model);
        SparseMatrix a = built.matrix();
        if (coordinates != null) {
            if (shuffle || built.coordinates().length == 0) {
                throw new IllegalArgumentException("--coordinates is for solidmesh and planemesh, without --shuffle");
            }
            MatrixFiles.writeColumns(coordinates, built.coordinates());
        }
        MatrixFiles.writeMatrix(output, shuffle ? Networks.shuffled(a) : a);
        report.item("model", "model", model)
                .item("rows", "rows", a.rows())
                .item("nonzeros", "entries", a.nonzeros())
                .item("output", "written to", output.toString());
        return Main.DONE;
    }
}
