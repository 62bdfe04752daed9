package org.krylane.direct;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.dense.StripKernels;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.kernels.matrix.Groups;
import org.krylane.kernels.team.Team;
import org.krylane.ordering.FillOrdering;
import org.krylane.ordering.Matching;
import org.krylane.ordering.PivotPairs;
import org.krylane.ordering.Scaling;

/**
 * The analysis of a pattern: the order of elimination, the fronts, and so the work and memory of every factorisation on
 * that pattern. Values only decide on a matching of rows to columns. The counts are exact unless pivots are delayed,
 * which never happens in a definite matrix.
 */
public final class SymbolicFactorisation {
    /** Bytes that a factorisation takes beside its entries: for each row, and for each front's objects. */
    private static final int ROW_BYTES = 64;

    private static final int FRONT_BYTES = 280;

    private final Team team;
    private final boolean symmetric;
    private final String ordering;
    private final double entries;
    private final double work;
    private final AssemblyTree tree;
    private final Schedule schedule;
    private final BitSet oddDepth = new BitSet();

    /** The matrix row at each position. It is the column's number too, unless rows were matched. */
    private final int[] rowAt;

    private final int[] positionOfColumn;
    private final LowerEntries lower;

    /** The matching that the analysis has made, and its matrix, until the first factorisation takes it. */
    private @Nullable Scaling matching;

    private final Csr analysed;
    private final @Nullable Scaling units;

    /** Whether the scaling must be that of the matching. */
    private final boolean prescribed;

    /**
     * For LU, the entries on and under the diagonal by columns.
     *
     * @param sources for each position, the places of its column's entries among the matrix's values
     * @param rows the position of each of those entries' rows
     */
    record LowerEntries(Groups sources, int[] rows) {}

    /**
     * What is asked of an analysis.
     *
     * @param symmetric whether one triangle is to be factored, and not two
     * @param ordering as {@link FillOrdering#of} takes it, or {@link FillOrdering#DENSE}
     * @param matching whether LU may permute rows to put large entries on the diagonal
     * @param units a scaling that is nearly even already, and is to be trusted in place of a matching's
     */
    public record Options(
            boolean symmetric,
            String ordering,
            boolean matching,
            @Nullable Scaling units) {
        public Options(boolean symmetric, String ordering, boolean matching) {
            this(symmetric, ordering, matching, null);
        }
    }

    /**
     * Analyses a square matrix.
     *
     * @param check sees the counts as soon as they are known, and may refuse them before anything large is made
     */
    public SymbolicFactorisation(Team team, Csr a, Options options, Counts check) {
        this(team, a, options, null, check);
    }

    /** The same with a matching and its scaling prescribed. */
    SymbolicFactorisation(Team team, Csr a, Options options, @Nullable Scaling given, Counts check) {
        this.team = team;
        analysed = a;
        symmetric = options.symmetric;
        units = options.units;
        prescribed = given != null;
        boolean dense = options.ordering.equals(FillOrdering.DENSE); // where pivots are free to come from anywhere
        boolean permutesRows = !symmetric && !dense && (prescribed || (options.matching && Matching.isNeeded(a)));
        matching = !prescribed && (permutesRows || (!dense && PivotPairs.areNeeded(a))) ? match(a) : given;
        int[] rowOfColumn = permutesRows && matching != null ? matching.rowOfColumn() : null;
        FillOrdering fill = dense
                ? FillOrdering.dense(a.rows())
                : FillOrdering.of(team, patternToOrder(a, rowOfColumn), options.ordering);
        ordering = fill.name();
        entries = symmetric ? fill.entries() : 2 * fill.entries() - a.rows();
        work = sides() * fill.work();
        check.accept(entries, work);
        tree = AssemblyTree.of(team, fill);
        schedule = Schedule.of(tree, team.threads());
        for (int s = tree.size() - 1; s >= 0; s--) {
            oddDepth.set(s, tree.parent()[s] >= 0 && !oddDepth.get(tree.parent()[s]));
        }
        positionOfColumn = CsrAlgebra.positions(tree.order(), a.rows());
        rowAt = rowsOf(tree.order(), rowOfColumn);
        lower = lowerEntries(symmetric ? Csr.empty(0, 0) : a);
    }

    /** Receives the nonzeros of the factors and the multiply-adds. */
    @FunctionalInterface
    public interface Counts {
        void accept(double entries, double work);
    }

    private static int[] rowsOf(int[] columns, int @Nullable [] rowOfColumn) {
        return rowOfColumn == null
                ? columns
                : Arrays.stream(columns).map(j -> rowOfColumn[j]).toArray();
    }

    private Scaling match(Csr a) {
        return units == null ? Matching.of(team, a) : Matching.roughly(team, a, units.evenOut(team, a));
    }

    private Csr patternToOrder(Csr a, int @Nullable [] rowOfColumn) {
        if (rowOfColumn != null) {
            return CsrAlgebra.select(
                    team, a, rowOfColumn, IntStream.range(0, a.rows()).toArray());
        }
        return matching == null ? a : PivotPairs.pattern(team, a, matching);
    }

    /**
     * The analysis that is best for the stability of some values. LU gets their matching on its diagonal, and nested
     * dissection keeps every chain of updates short, along which entries could grow.
     *
     * @param start the scaling from which that of the matching is found
     */
    SymbolicFactorisation mostStable(Csr a, Scaling start) {
        return new SymbolicFactorisation(
                team,
                a,
                new Options(symmetric, "nd", true),
                Matching.of(team, a, start.evenOut(team, a)),
                (count, cost) -> {});
    }

    boolean prescribesScaling() {
        return prescribed;
    }

    boolean permutesRows() {
        return !Arrays.equals(rowAt, tree.order());
    }

    private LowerEntries lowerEntries(Csr a) {
        int[] start = new int[a.rows() + 1];
        for (int position = 0; position < a.rows(); position++) {
            for (int k = a.start()[rowAt[position]]; k < a.start()[rowAt[position] + 1]; k++) {
                int column = positionOfColumn[a.index()[k]];
                start[column + 1] += column <= position ? 1 : 0;
            }
        }
        for (int column = 0; column < a.rows(); column++) {
            start[column + 1] += start[column];
        }
        int[] next = Arrays.copyOf(start, a.rows());
        int[] sources = new int[start[a.rows()]];
        int[] rows = new int[sources.length];
        for (int position = 0; position < a.rows(); position++) {
            team.poll(position);
            for (int k = a.start()[rowAt[position]]; k < a.start()[rowAt[position] + 1]; k++) {
                int column = positionOfColumn[a.index()[k]];
                if (column <= position) {
                    sources[next[column]] = k;
                    rows[next[column]++] = position;
                }
            }
        }
        return new LowerEntries(new Groups(start, sources), rows);
    }

    public int size() {
        return rowAt.length;
    }

    public boolean isSymmetric() {
        return symmetric;
    }

    /** The name of the ordering that was chosen. */
    public String ordering() {
        return ordering;
    }

    /** The nonzeros of L with its diagonal, and for LU those of U too. */
    public double entries() {
        return entries;
    }

    /** The multiply-adds on those nonzeros. */
    public double work() {
        return work;
    }

    /** The memory that a factorisation takes in one precision, with its workspace and the zeros that it stores. */
    public long bytes(StripKernels<?> kernels) {
        return Footprint.of(this, kernels.height()).entries() * kernels.bytes()
                + (long) (ROW_BYTES + Integer.BYTES * schedule.parts().count()) * size()
                + (long) FRONT_BYTES * tree.size();
    }

    Team team() {
        return team;
    }

    int sides() {
        return symmetric ? 1 : 2;
    }

    AssemblyTree tree() {
        return tree;
    }

    Schedule schedule() {
        return schedule;
    }

    /**
     * Contribution blocks alternate between two stacks by depth, so that a parent's is never made on top of its
     * children's.
     */
    int stackOf(int supernode) {
        return oddDepth.get(supernode) ? 1 : 0;
    }

    /** The matrix row, on side 0, or the column at each position. */
    int[] original(int side) {
        return side == 0 ? rowAt : tree.order();
    }

    int[] positionOfColumn() {
        return positionOfColumn;
    }

    /** The scaling of the maximum-product matching of some values, or the trusted one. The caller may change it. */
    Scaling scalingOf(Csr a) {
        Scaling known = a.equals(analysed) ? matching : null;
        matching = null;
        return known != null ? known : units != null ? units : match(a);
    }

    LowerEntries lower() {
        return lower;
    }
}
