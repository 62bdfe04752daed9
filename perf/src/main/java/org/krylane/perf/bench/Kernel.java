package org.krylane.perf.bench;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.krylane.kernels.dense.Pivoting;

/** The kernels that can be benchmarked, each with the matrices that it gets by default. */
public enum Kernel {
    SPMV("diffusion3d:128", new SpmvWorkload()),
    SWEEP("diffusion3d:128", new SweepWorkload()),
    SMOOTH("diffusion3d:128", new SmoothWorkload()),
    TRIDIAGONAL("diffusion3d:64", new TridiagonalWorkload()),
    GIVENS("poisson2d:32", new GivensWorkload()),
    VECTOR("poisson3d:128", new VectorWorkload()),
    FGMRES("diffusion3d:240x296x1", new FgmresWorkload(false)),
    FGMRES_ILU0("diffusion3d:240x296x1", new FgmresWorkload(true)),
    READ("diffusion3d:96", new ReadWorkload()),
    GEMM(new ProductWorkload(false)),
    SYRK(new ProductWorkload(true)),
    TRSM(new TriangularWorkload()),
    CHOLESKY(new FactorisationWorkload(Pivoting.NONE)),
    LDLT(new FactorisationWorkload(Pivoting.SYMMETRIC)),
    LU(new FactorisationWorkload(Pivoting.ROWS));

    /** What {@code bench} calls the phases of a direct solve, which are a race and no kernel of this kind. */
    public static final String DIRECT = "direct";

    private static final String DENSE = "dense:";

    /** One matrix of this order takes 3.2 GB, and the two sides of a product hold eight. */
    private static final int LARGEST_ORDER = 20_000;

    @SuppressWarnings("ImmutableEnumChecker") // made by List.of
    private final List<String> defaultMatrices;

    @SuppressWarnings("ImmutableEnumChecker") // workloads have no state
    private final Workload workload;

    Kernel(String defaultMatrix, SparseWorkload workload) {
        defaultMatrices = List.of(defaultMatrix);
        this.workload = workload;
    }

    /** Most fronts of a sparse matrix are small, and most of the work is in the few large ones. */
    Kernel(DenseWorkload workload) {
        defaultMatrices = List.of(denseMatrix(48), denseMatrix(1000));
        this.workload = workload;
    }

    /** The name of the matrix that a dense kernel gets at an order. */
    public static String denseMatrix(int order) {
        if (order < 1 || order > LARGEST_ORDER) {
            throw new IllegalArgumentException("an order must be from 1 to " + LARGEST_ORDER + ", not " + order);
        }
        return DENSE + order;
    }

    static int orderOf(String denseMatrix) {
        return Integer.parseInt(denseMatrix.substring(DENSE.length()));
    }

    public static Kernel named(String name) {
        return Arrays.stream(values())
                .filter(kernel -> kernel.toString().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("unknown kernel '" + name + "'; the kernels are "
                        + Arrays.stream(values()).map(Kernel::toString).collect(Collectors.joining(", ")) + ", "
                        + DIRECT));
    }

    public List<String> defaultMatrices() {
        return defaultMatrices;
    }

    /** Whether it takes a {@link #denseMatrix} and is limited by arithmetic, and not a sparse one and by memory. */
    public boolean isDense() {
        return workload instanceof DenseWorkload;
    }

    /**
     * Groups the wanted variants into those that one JVM times together. If it has none of them, it gets those that
     * solves use.
     */
    public List<List<String>> lineups(Collection<String> wanted) {
        List<String> chosen = variants().stream().filter(wanted::contains).toList();
        if (isDense()) {
            return (chosen.isEmpty() ? variants() : chosen)
                    .stream().map(List::of).toList();
        }
        return List.of(chosen.isEmpty() ? variants().subList(0, 1) : chosen);
    }

    /** Whether a user's class can stand for it. The results of the others depend on choices of ours. */
    public boolean takesClasses() {
        return List.of(SPMV, SWEEP, TRIDIAGONAL, GIVENS, VECTOR, GEMM).contains(this);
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
