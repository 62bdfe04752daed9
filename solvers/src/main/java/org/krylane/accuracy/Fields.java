package org.krylane.accuracy;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.krylane.graph.Components;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Diagonals;
import org.krylane.kernels.matrix.Inspection;
import org.krylane.operator.SystemMatrix;
import org.krylane.ranks.RowBlock;

/**
 * Divides the rows into fields: temperatures and concentrations, say, or the separate parts of a network. A field is
 * uniform if the matrix shows that its unknowns share a unit. A small unknown there is small by the physics, as it is
 * far from a source. Anywhere else nothing can be inferred from size.
 *
 * <p>All that counts of an entry is its pull, |a_ij / a_ii|, on which the units of the equations have no effect.
 *
 * <ol>
 *   <li>Rows join along links whose pull is neither weak nor excessive, in both directions.
 *   <li>Transport and short time steps leave many small groups. Those join each other along links that pull at all in
 *       one direction and lead on, or alike in both.
 *   <li>A group is uniform unless it is so small that chance may have made it, or many of its rows feel an excessive
 *       pull that no other field explains, or its unit may {@link Drift}.
 *   <li>The other rows join each other along any link.
 * </ol>
 */
final class Fields {
    /** A weaker pull leaves room for a unit that is so many times smaller. */
    private static final double WEAK = 1e-4;

    /** No discretisation in one unit has much more than its diagonal entry beside it. */
    private static final double EXCESSIVE = Inspection.OUTWEIGHING;

    /** Random units let a link pass at most half the time, so chance does not make a chain of this length. */
    static final int FEWEST_ROWS = 64;

    /** Less than one in so many of the rows are few. */
    static final int FEW = 16;

    final TiedGroups tied = new TiedGroups();
    final Drift drift = new Drift(this);

    private double[] diagonal = {};
    private double[] ghostDiagonal = {};
    private int[] fieldOf = {};
    private double[] ghostFields = {};
    private boolean[] uniform = new boolean[1];
    private int count;
    private int shared;
    private boolean complete;
    private final GridPieces pieces = new GridPieces();

    private @Nullable Components components;
    private boolean[] marked = {};

    /** For each unknown, whether it pulls strongly on another row. */
    private boolean[] felt = {};

    private boolean feltIsKnown;
    private double[] populations = {};
    private double[] contradictions = {};

    static boolean isStrong(double entry, double diagonal) {
        return Math.abs(entry) > WEAK * Math.abs(diagonal) && !isExcessive(entry, diagonal);
    }

    static boolean isExcessive(double entry, double diagonal) {
        return Math.abs(entry) > EXCESSIVE * Math.abs(diagonal);
    }

    /**
     * Finds the fields of a matrix, or on a grid perhaps only pieces of them, which cost far less and make every test
     * stricter. For new values on one rank, it reuses its memory.
     */
    void find(SystemMatrix a) {
        Diagonals diagonals = a.products().diagonals();
        if (!pieces.find(a, diagonals) || diagonals == null) {
            search(a);
            return;
        }
        diagonal = diagonals.values(diagonals.indexOf(0));

        count = pieces.count();
        shared = a.ranks().areSeveral() ? 1 : 0;
        fieldOf = pieces.ofRows();
        complete = count == 1;
        countRows(a);
        drift.findInDiagonal(a);
        for (int field = 0; field < count; field++) {
            uniform[field] = populations[field] >= FEWEST_ROWS && !drift.isIn(field);
        }
        tied.find(a, fieldOf, count, this::isSmall);
        fetchGhosts(a);
    }

    /** Joins any pieces into whole fields, and returns whether there were any. */
    boolean complete(SystemMatrix a) {
        boolean inPieces = !complete;
        if (inPieces) {
            search(a);
        }
        return inPieces;
    }

    /** How many fields this rank knows. */
    int count() {
        return count;
    }

    /** The fields that span ranks come first, with the same numbers on all of them. This is how many there are. */
    int shared() {
        return shared;
    }

    int of(int row) {
        return count == 1 ? 0 : fieldOf[row];
    }

    /** The field of another rank's row, or -1 if it is known only there. */
    int ofGhost(int ghost) {
        return (int) ghostFields[ghost];
    }

    boolean isUniform(int field) {
        return uniform[field];
    }

    /** Whether a field lies on this rank, and has a few rows. */
    private boolean isSmall(int field) {
        return count > 1 && field >= shared && populations[field] > 1 && populations[field] < FEWEST_ROWS;
    }

    /** The rows of a field on all ranks. */
    double population(int field) {
        return populations[field];
    }

    static boolean areMany(SystemMatrix a, double rows) {
        return rows >= Math.max(FEWEST_ROWS, (double) a.globalSize() / FEW);
    }

    /** The matrix's diagonal, which has no zero in a uniform field. */
    double[] diagonal() {
        return diagonal;
    }

    private void search(SystemMatrix a) {
        RowBlock block = a.rows();
        boolean first = diagonal.length == 0;
        diagonal = a.diagonal();
        ghostDiagonal = block.ghostsOf(diagonal);
        components = components == null ? new Components(a.size()) : components;
        fieldOf = fieldOf.length == a.size() ? fieldOf : new int[a.size()];
        marked = marked.length == a.size() ? marked : new boolean[a.size()];
        components.reset();
        components.joinMutual(block, a.isSymmetric(), (row, column, entry) -> isStrong(entry, diagonal[row]));
        number(a, components);
        tied.find(a, fieldOf, count, this::isSmall);
        feltIsKnown = false;
        joinAmong(
                a,
                components,
                field -> !areMany(a, populations[field]),
                (row, column, entry) -> areAlike(a, row, column, entry));
        countContradictions(a);
        drift.findInDiagonal(a);
        for (int field = 0; field < count; field++) {
            contradictions[field] = drift.isIn(field) ? populations[field] : contradictions[field];
        }
        joinAmong(
                a,
                components,
                field -> populations[field] < FEWEST_ROWS || FEW * contradictions[field] > populations[field],
                (row, column, entry) -> true);
        for (int row = 0; row < marked.length; row++) {
            uniform[fieldOf[row]] = !marked[row];
        }
        fetchGhosts(a);
        complete = true;
        components = first ? null : components; // most solvers never search again
    }

    /** Marks the rows of some groups, and joins them to each other along some links. */
    private void joinAmong(SystemMatrix a, Components groups, IntPredicate chosen, Components.Link link) {
        int rows = 0;
        for (int row = 0; row < marked.length; row++) {
            marked[row] = chosen.test(fieldOf[row]);
            rows += marked[row] ? 1 : 0;
        }
        if (a.ranks().sum(rows) > 1) {
            double[] ghostMarks = a.rows().ghostsOf(row -> marked[row] ? 1 : 0);
            groups.join(
                    a.rows(),
                    row -> marked[row],
                    (row, column, entry) -> column != row
                            && (column < 0 ? ghostMarks[~column] == 1 : marked[column])
                            && link.ties(row, column, entry));
            number(a, groups);
        }
    }

    private boolean areAlike(SystemMatrix a, int row, int column, double entry) {
        double pull = Math.abs(entry / diagonal[row]);
        double back = column < 0
                ? Math.abs(entry / ghostDiagonal[~column])
                : Math.abs((a.isSymmetric() ? entry : a.csr().get(column, row)) / diagonal[column]);
        double larger = Math.max(pull, back);
        if (larger > EXCESSIVE || Math.min(pull, back) > WEAK * larger) {
            return larger <= EXCESSIVE;
        }
        // What is transported goes on. A row that only receives may hold a huge value in any unit, unfelt by the
        // others.
        return larger > WEAK && (column < 0 || isFelt(a, pull > back ? row : column));
    }

    private boolean isFelt(SystemMatrix a, int unknown) {
        if (!feltIsKnown) {
            findFelt(a);
            feltIsKnown = true;
        }
        return felt[unknown];
    }

    private void findFelt(SystemMatrix a) {
        Csr own = a.csr();
        felt = felt.length == a.size() ? felt : new boolean[a.size()];
        Arrays.fill(felt, false);
        for (int row = 0; row < felt.length; row++) {
            felt[row] |= a.ranks().areSeveral() && a.rows().remote().length(row) > 0;
            for (int k = own.start()[row], end = own.start()[row + 1]; k < end; k++) {
                felt[own.index()[k]] |= own.index()[k] != row && isStrong(own.value()[k], diagonal[row]);
            }
        }
    }

    /**
     * An excessive pull is explained if it comes from a multiplier, or from another group that is large. One that is
     * far beyond that, without symmetry, counts for all rows: it may close a loop along which the unit has drifted.
     */
    private void countContradictions(SystemMatrix a) {
        Csr own = a.csr();
        Inspection known = a.structure().inspection();
        Arrays.fill(contradictions, 0, count, 0);
        for (int row = 0; row < marked.length; row++) {
            if (known != null && !known.isOutweighed(row)) {
                continue;
            }
            double weight = 0;
            for (int k = own.start()[row], end = own.start()[row + 1]; k < end; k++) {
                if (isExcessive(own.value()[k], diagonal[row])) {
                    int other = fieldOf[own.index()[k]];
                    boolean contradicts = diagonal[own.index()[k]] != 0
                            && (other == fieldOf[row] || populations[other] < FEWEST_ROWS);
                    boolean closes = !a.isSymmetric() && isExcessive(WEAK * own.value()[k], diagonal[row]);
                    weight = Math.max(weight, !contradicts ? 0 : closes ? populations[fieldOf[row]] : 1);
                }
            }
            contradictions[fieldOf[row]] += weight;
        }
        a.ranks().sum(contradictions, shared);
    }

    private void number(SystemMatrix a, Components groups) {
        count = groups.number(a.rows(), fieldOf);
        shared = groups.shared();
        countRows(a);
    }

    private void countRows(SystemMatrix a) {
        if (populations.length < count + 1) {
            populations = new double[count + count / 2 + 1];
            contradictions = new double[populations.length];
            uniform = new boolean[populations.length];
        }
        Arrays.fill(populations, 0, count, 0);
        populations[0] = count == 1 ? a.size() : 0;
        for (int row = 0; count > 1 && row < a.size(); row++) {
            populations[fieldOf[row]]++;
        }
        a.ranks().sum(populations, shared);
    }

    private void fetchGhosts(SystemMatrix a) {
        if (a.ranks().areSeveral()) {
            ghostFields = a.rows().ghostsOf(row -> of(row) < shared ? of(row) : -1);
        }
    }
}
