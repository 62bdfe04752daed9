package org.krylane.kernels.spmv;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Diagonals;
import org.krylane.kernels.simd.Simd;

/** Chooses a layout from the structure of a matrix, by counted operations and never by a clock. */
public final class Layouts {
    /** Every layout by name. One that is listed here is tested against the plain product, and can be benchmarked. */
    private static final Map<String, BiFunction<Csr, @Nullable Diagonals, Layout>> ALL = new LinkedHashMap<>();

    static {
        ALL.put("auto", Layouts::choose);
        ALL.put("diagonals", Layouts::diagonal);
        ALL.put("slices", (a, diagonals) -> new SliceLayout(SpmvKernels.BEST, a));
        ALL.put("blocks", (a, diagonals) -> new BlockLayout(SpmvKernels.BEST, a));
        ALL.put("grouped", (a, diagonals) -> new GroupedLayout(SpmvKernels.BEST, a));
        ALL.put("csr", (a, diagonals) -> new CsrLayout(a));
    }

    /** The names that {@link #named} takes. */
    public static final List<String> NAMES = List.copyOf(ALL.keySet());

    private static final int SAMPLES = 32;

    /** A vector layout takes longer to build than the general one, so it must promise a tenth less time. */
    private static final double WORTH_BUILDING = 0.9;

    private Layouts() {}

    /** The best layout for a matrix, given its diagonals if it has few. */
    public static Layout choose(Csr a, @Nullable Diagonals diagonals) {
        if (diagonals != null && !isMostlyEnds(diagonals)) {
            return new DiagonalLayout(SpmvKernels.BEST, diagonals);
        }
        if (Simd.ENABLED) {
            double slices = SliceLayout.cost(a, SAMPLES);
            double blocks = BlockLayout.cost(a);
            if (Math.min(slices, blocks) < WORTH_BUILDING * GroupedLayout.COST) {
                return slices < blocks ? new SliceLayout(SpmvKernels.BEST, a) : new BlockLayout(SpmvKernels.BEST, a);
            }
        }
        return new GroupedLayout(SpmvKernels.BEST, a);
    }

    /** The layout with one of the {@link #NAMES}. */
    public static Layout named(String name, Csr a, @Nullable Diagonals diagonals) {
        return Objects.requireNonNull(ALL.get(name), name).apply(a, diagonals);
    }

    private static Layout diagonal(Csr a, @Nullable Diagonals diagonals) {
        if (diagonals == null) {
            throw new IllegalArgumentException("layout diagonals needs a matrix with a few full diagonals");
        }
        return new DiagonalLayout(SpmvKernels.BEST, diagonals);
    }

    /** Each end of a diagonal cuts the product's loops, which costs as much as a few dozen rows. */
    private static boolean isMostlyEnds(Diagonals diagonals) {
        return diagonals.count() > 7 && diagonals.size() < 64 * diagonals.count();
    }
}
