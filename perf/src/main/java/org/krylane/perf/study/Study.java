package org.krylane.perf.study;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.krylane.recipe.Parameter;

/** The experiments that can be rerun. */
public enum Study {
    FGMRES(FgmresStudy::run),
    CYLINDER(CylinderStudy::run),
    SADDLE(SaddleStudy::run),
    MULTIGRID(MultigridStudy::run),
    STOKES(StokesStudy::run),
    DIRECT(DirectStudy::run),
    LEAST_SQUARES(LeastSquaresStudy::run),
    SCALING(ScalingStudy::run),
    PERFORMANCE(experiment -> {
        SolveRaces.run(experiment);
        StartProbe.run(experiment);
        FlowRaces.run(experiment);
        KernelRaces.run(experiment);
    });

    @SuppressWarnings("ImmutableEnumChecker") // experiments have no state
    private final Procedure procedure;

    private interface Procedure {
        void run(Experiment experiment) throws IOException;
    }

    Study(Procedure procedure) {
        this.procedure = procedure;
    }

    public static Study named(String name) {
        List<String> names = Arrays.stream(values()).map(Study::toString).toList();
        return values()[names.indexOf(Parameter.choice("the study", names, "").parse(name))];
    }

    public void run(Experiment experiment) throws IOException {
        procedure.run(experiment);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
