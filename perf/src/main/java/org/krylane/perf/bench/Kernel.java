package org.krylane.perf.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The kernels that can be benchmarked, each with the matrix that it gets by default. */
public enum Kernel {
    SPMV("diffusion3d:128", new SpmvWorkload()),
    SWEEP("diffusion3d:128", new SweepWorkload()),
    SMOOTH("diffusion3d:128", new SmoothWorkload()),
    TRIDIAGONAL("diffusion3d:64", new TridiagonalWorkload()),
    GIVENS("poisson2d:32", new GivensWorkload()),
    VECTOR("poisson3d:128", new VectorWorkload()),
    FGMRES("diffusion3d:240x296x1", new FgmresWorkload(false)),
    FGMRES_ILU0("diffusion3d:240x296x1", new FgmresWorkload(true)),
    READ("diffusion3d:96", new ReadWorkload());

    private final String defaultMatrix;

    @SuppressWarnings("ImmutableEnumChecker") // workloads have no state
    private final Workload workload;

    Kernel(String defaultMatrix, Workload workload) {
        this.defaultMatrix = defaultMatrix;
        this.workload = workload;
    }

    public static Kernel named(String name) {
        return Arrays.stream(values())
                .filter(kernel -> kernel.toString().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("unknown kernel '" + name + "'; the kernels are "
                        + Arrays.stream(values()).map(Kernel::toString).collect(Collectors.joining(", "))));
    }

    public String defaultMatrix() {
        return defaultMatrix;
    }

    public List<String> variants() {
        return workload.variants();
    }

    Workload workload() {
        return workload;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
