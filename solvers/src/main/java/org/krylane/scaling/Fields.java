package org.krylane.scaling;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.graph.Components;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Diagonals;
import org.krylane.operator.SystemMatrix;
import org.krylane.ranks.Ranks;
import org.krylane.ranks.RowBlock;

/**
 * The groups of rows whose unknowns may be in units of their own: temperatures and concentrations, say, or the separate
 * parts of a network. Within a field the links are strong, so a small unknown there is small by the physics, as it is
 * far from a source. Between fields, nothing can be inferred from size.
 *
 * <p>A link is strong when a_ij^2 is at least 1e-8 s_i s_j, where s is a row's largest magnitude. Rows join along links
 * that are strong both ways. Transport and anisotropy leave many small groups by that rule, so those join each other
 * along links that are strong one way, and then along any link.
 */
public final class Fields {
    private static final double STRONG_SQUARE = 1e-8;

    /** A group with less than one in so many of the rows is small. */
    private static final int SMALL = 16;

    /** A grid's diagonal entry stands for its row's size while no link is more than this many times larger. */
    private static final double NEARLY_DOMINANT = 4;

    private double[] sizes = {};
    private double[] ownSizes = {};
    private int[] fieldOf = {};
    private boolean[] small = {};
    private double[] populations = {};
    private boolean single;
    private boolean complete;
    private int count;
    private int shared;
    private double[] ghostFields = {};
    private @Nullable Components components;

    /**
     * Finds the fields of a matrix, or on a grid perhaps only pieces of them, which cost far less. For new values on
     * one rank, it reuses its memory.
     */
    public void find(SystemMatrix system) {
        if (!sweepGrid(system)) {
            search(system);
        }
        fetchGhosts(system);
    }

    /** Joins any pieces into whole fields, and returns whether that changed anything. */
    public boolean complete(SystemMatrix system) {
        if (complete) {
            return false;
        }
        search(system);
        fetchGhosts(system);
        return true;
    }

    private void fetchGhosts(SystemMatrix system) {
        if (system.ranks().areSeveral()) {
            ghostFields = system.rows().halo().fetch(row -> of(row) < shared ? of(row) : -1);
        }
    }

    /** How many fields this rank knows. */
    public int count() {
        return count;
    }

    /** The fields that span ranks come first, with the same numbers on all of them. This is how many there are. */
    public int shared() {
        return shared;
    }

    /** Whether all this rank's rows are in field 0. */
    public boolean isSingle() {
        return single;
    }

    public int of(int row) {
        return single ? 0 : fieldOf[row];
    }

    /** The field of another rank's row, or -1 if it is known only there. */
    public int ofGhost(int ghost) {
        return (int) ghostFields[ghost];
    }

    /** For each row, a nonzero number whose magnitude is about the row's largest. Callers must not change it. */
    public double[] sizes() {
        return sizes;
    }

    /**
     * Puts each row of a grid with an earlier one to which it is strongly linked, or else starts a piece. For most rows
     * two or three diagonals tell. Returns false if the matrix is no such grid.
     */
    private boolean sweepGrid(SystemMatrix system) {
        Diagonals diagonals = system.laidOutDiagonals();
        boolean possible = diagonals != null && hasLines(diagonals);
        Ranks ranks = system.ranks();
        if (!ranks.all(possible) || diagonals == null) {
            return false;
        }
        sizes = diagonals.values(diagonals.indexOf(0));
        single = true;
        shared = ranks.areSeveral() ? 1 : 0;
        count = shared;
        double[] ghostSizes = ranks.areSeveral() ? system.rows().ghostsOf(sizes) : ghostFields;
        double pieces = 0;
        for (int row = 0, end; row < sizes.length && pieces < Double.POSITIVE_INFINITY; row = end) {
            end = nextLineStart(diagonals, row + 1);
            int field = earlierField(system, row, ghostSizes);
            if (field < 0) {
                boolean alone = isIsolated(system, row);
                pieces += sizes[row] == 0 ? Double.POSITIVE_INFINITY : alone ? 0 : 1;
                field = alone || shared == 0 ? count++ : 0;
            }
            assign(row, end, field);
        }
        pieces = ranks.sum(pieces);
        complete = pieces <= 1;
        return complete || (shared == 0 && pieces < Double.POSITIVE_INFINITY);
    }

    private static boolean hasLines(Diagonals diagonals) {
        return diagonals.indexOf(-1) >= 0 && diagonals.indexOf(0) >= 0 && diagonals.indexOf(1) >= 0;
    }

    private void assign(int from, int to, int field) {
        if (single && field > 0) {
            fieldOf = fieldOf.length == sizes.length ? fieldOf : new int[sizes.length];
            Arrays.fill(fieldOf, 0, from, 0);
            single = false;
        }
        if (!single) {
            Arrays.fill(fieldOf, from, to, field);
        }
    }

    /** The first row from here on that is not strongly linked to the one before it. */
    private int nextLineStart(Diagonals diagonals, int from) {
        int below = diagonals.indexOf(-1);
        double[] back = diagonals.values(below);
        int shift = diagonals.shift(below);
        double[] forth = diagonals.values(diagonals.indexOf(1));
        int row = from;
        while (row < sizes.length && tiesGrid(back[row + shift], forth[row - 1], sizes[row], sizes[row - 1])) {
            row++;
        }
        return row;
    }

    private static boolean tiesGrid(double entry, double mirror, double size, double otherSize) {
        double bar = STRONG_SQUARE * Math.abs(size * otherSize);
        return entry * entry > bar && mirror * mirror > bar && Math.abs(entry) <= NEARLY_DOMINANT * Math.abs(size);
    }

    /** The field of an earlier row to which a row is strongly linked, or -1. Those of other ranks are in field 0. */
    private int earlierField(SystemMatrix system, int row, double[] ghostSizes) {
        Csr a = system.csr();
        for (int k = a.start()[row]; k < a.start()[row + 1] && a.index()[k] < row; k++) {
            if (tiesGrid(a.value()[k], a.get(a.index()[k], row), sizes[row], sizes[a.index()[k]])) {
                return of(a.index()[k]);
            }
        }
        if (!system.ranks().areSeveral()) {
            return -1;
        }
        RowBlock block = system.rows();
        Csr remote = block.remote();
        return IntStream.range(remote.start()[row], remote.start()[row + 1])
                        .filter(k ->
                                block.ghosts()[remote.index()[k]] < block.span().first())
                        .anyMatch(k -> tiesGrid(
                                remote.value()[k], remote.value()[k], sizes[row], ghostSizes[remote.index()[k]]))
                ? 0
                : -1;
    }

    private static boolean isIsolated(SystemMatrix system, int row) {
        return FixedRows.offDiagonalSum(system.csr(), row, null) == 0
                && (!system.ranks().areSeveral() || system.rows().remote().absoluteSum(row) == 0);
    }

    private void search(SystemMatrix system) {
        complete = true;
        RowBlock block = system.rows();
        int size = system.size();
        boolean first = ownSizes.length != size;
        ownSizes = first ? new double[size] : ownSizes;
        if (components == null) {
            components = new Components(size);
            fieldOf = new int[size];
            small = new boolean[size];
        }
        sizes = ownSizes;
        for (int row = 0; row < size; row++) {
            double largest = Math.max(block.own().largest(row), block.remote().largest(row));
            sizes[row] = largest == 0 ? 1 : largest;
        }
        double[] ghostSizes = block.ghostsOf(sizes);
        components.reset();
        components.joinMutual(
                block,
                system.isSymmetric(),
                (row, column, entry) -> isStrong(entry, row, column < 0 ? ghostSizes[~column] : sizes[column]));
        number(block, components);
        for (int round = 0; round < 2 && markSmall(block); round++) {
            boolean anyLink = round == 1;
            double[] ghostSmall =
                    block.ranks().areSeveral() ? block.halo().fetch(row -> small[row] ? 1 : 0) : ghostSizes;
            components.join(
                    block,
                    row -> small[row],
                    (row, column, entry) -> (column < 0 ? ghostSmall[~column] == 1 : small[column])
                            && (anyLink || isStrong(entry, row, column < 0 ? ghostSizes[~column] : sizes[column])));
            number(block, components);
        }
        if (first && single) { // most solvers never search again
            components = null;
            fieldOf = new int[0];
            small = new boolean[0];
        }
    }

    private boolean isStrong(double entry, int row, double otherSize) {
        return entry / sizes[row] * (entry / otherSize) > STRONG_SQUARE;
    }

    private void number(RowBlock block, Components joined) {
        count = joined.number(block, fieldOf);
        shared = joined.shared();
        single = count <= 1;
    }

    /** Marks the rows of small groups, and returns whether there is any. */
    private boolean markSmall(RowBlock block) {
        if (single && !block.ranks().areSeveral()) {
            return false;
        }
        populations = populations.length < count ? new double[2 * count] : populations;
        Arrays.fill(populations, 0, count, 0);
        for (int field : fieldOf) {
            populations[field]++;
        }
        block.ranks().sum(populations, shared);
        boolean any = false;
        for (int row = 0; row < small.length; row++) {
            small[row] = SMALL * populations[fieldOf[row]] < block.globalRows();
            any |= small[row];
        }
        return block.ranks().any(any);
    }
}
