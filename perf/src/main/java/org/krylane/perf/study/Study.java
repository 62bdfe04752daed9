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
    SCALING(ScalingStudy::run),
    PERFORMANCE(notebook -> {
        SolveRaces.run(notebook);
        FlowRaces.run(notebook);
        KernelRaces.run(notebook);
    });

    @SuppressWarnings("ImmutableEnumChecker") // experiments have no state
    private final Experiment experiment;

    private interface Experiment {
        void run(Notebook notebook) throws IOException;
    }

    Study(Experiment experiment) {
        this.experiment = experiment;
    }

    public static Study named(String name) {
        List<String> names = Arrays.stream(values()).map(Study::toString).toList();
        return values()[names.indexOf(Parameter.choice("the study", names, "").parse(name))];
    }

    public void run(Notebook notebook) throws IOException {
        experiment.run(notebook);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
