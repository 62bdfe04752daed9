package org.krylane.perf.study;

import java.io.IOException;
import java.util.Map;
import org.krylane.Communicator;
import org.krylane.flow.FlowResult;
import org.krylane.flow.Side;
import org.krylane.flow.image.ImageModels;
import org.krylane.flow.stokes.Stokes;
import org.krylane.mpi.Mpi;
import org.krylane.perf.Options;

/** The Stokes paper's problem: the first time step of a flow that enters and leaves along z at speed 1. */
public final class StokesProbe {
    private StokesProbe() {}

    /** Solves it under {@code mpirun}. The arguments are an image, the time step, the options, and a file. */
    public static void main(String[] args) throws IOException {
        Communicator world = Mpi.world();
        Map<String, Double> figures =
                solve(builder(args[0], Double.parseDouble(args[1]), args[2]).communicator(world));
        if (world.rank() == 0) {
            Probe.report(args, figures);
        }
    }

    static Stokes.Builder builder(String image, double step, String options) {
        return Stokes.builder(ImageModels.image(image))
                .voxelSize(1e-6)
                .viscosity(5e-3)
                .timeStep(step, 1000)
                .velocity(Side.Z_LOW, 0, 0, 1)
                .velocity(Side.Z_HIGH, 0, 0, 1)
                .threads(1)
                .maxIterations(1000)
                .configure(Options.parse(options));
    }

    /** The iterations are NaN if it has not converged. */
    static Map<String, Double> solve(Stokes.Builder builder) {
        try (Stokes stokes = builder.build()) {
            FlowResult result = stokes.solve().result();
            return Map.of(
                    "iterations",
                    result.converged() ? result.iterations() : Double.NaN,
                    "inner",
                    (double) result.innerIterations(),
                    "seconds",
                    result.seconds());
        }
    }
}
