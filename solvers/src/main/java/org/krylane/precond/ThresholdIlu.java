package org.krylane.precond;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.kernels.matrix.RowList;
import org.krylane.kernels.team.Team;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.ordering.BandOrder;
import org.krylane.ordering.FillOrdering;
import org.krylane.ordering.IndexHeap;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.Recipe;
import org.krylane.recipe.SetUpCost;
import org.krylane.recipe.Settings;
import org.krylane.recipe.UnsuitableMatrixException;
import org.krylane.storage.HeapLimit;

/**
 * Threshold incomplete LU with column pivoting (Saad's ILUTP), after scaling, matching and reordering. With {@code
 * drop=0} and {@code fill=0} it is a complete LU, which {@code lu} computes much faster.
 */
public final class ThresholdIlu {
    public static final Parameter<Double> DROP =
            Parameter.fraction("drop", 1e-3, "entries of the scaled matrix's factors below this are dropped");
    public static final Parameter<Integer> FILL = Parameter.integer(
            "fill",
            10,
            0,
            1_000_000,
            "a row of each factor keeps at most this many times a row's entries; 0 keeps all");
    public static final Parameter<Double> PIVOT = Parameter.fraction(
            "pivot", 0.01, "columns are swapped when the diagonal is below this share of the row's largest entry");
    public static final Parameter<String> ORDER = Parameter.choice(
            "order", List.of("rcm", "amd", "natural"), "reverse Cuthill-McKee, approximate minimum degree, or none");
    public static final Recipe<PreconditionerFactory> RECIPE = PreconditionerFactory.recipe(
            "ilut",
            "threshold incomplete LU with pivoting, for hard matrices",
            ThresholdIlu::setUp,
            DROP,
            FILL,
            PIVOT,
            ORDER,
            Preparation.MATCHING,
            new SetUpCost(30));

    /** In a matrix whose entries are scaled to 1, a smaller pivot is rounding error. */
    private static final double NULL_PIVOT = 1e-14;

    /** Peak bytes for an entry: its list while that grows, its matrix, its sweep, and the rest of the solver. */
    private static final int BYTES_PER_ENTRY = 68;

    private final Csr a;
    private final double drop;
    private final double pivotShare;
    private final int fill;
    private final RowList lower;

    /** By original column, since later swaps move the columns that it refers to. */
    private final RowList upper;

    private final double[] pivots;
    private final int[] columnAt;
    private final int[] positionOf;

    // The working row, by original column, and its columns to the left of the diagonal and from it on.
    private final double[] w;
    private final boolean[] present;
    private final IndexHeap left;
    private final int[] kept;
    private final int[] right;
    private int rightCount;

    private ThresholdIlu(Csr a, Settings settings) {
        this.a = a;
        int n = a.rows();
        drop = settings.get(DROP);
        pivotShare = settings.get(PIVOT);
        fill = settings.get(FILL);
        lower = new RowList(n, a.nonzeros());
        upper = new RowList(n, a.nonzeros());
        pivots = new double[n];
        columnAt = IntStream.range(0, n).toArray();
        positionOf = columnAt.clone();
        w = new double[n];
        present = new boolean[n];
        left = new IndexHeap(IntStream.range(0, n).asDoubleStream().toArray());
        kept = new int[n];
        right = new int[n];
    }

    private static Operator setUp(SystemMatrix system, Settings settings) {
        Team team = system.team();
        Preparation prepared = Preparation.of(system, "ilut", settings, pattern -> switch (settings.get(ORDER)) {
            case "rcm" -> BandOrder.reverseCuthillMcKee(team, pattern);
            case "amd" -> FillOrdering.of(team, pattern, "amd").rowOrder();
            default -> IntStream.range(0, pattern.rows()).toArray();
        });
        int n = system.size();
        ThresholdIlu lu = new ThresholdIlu(prepared.matrix(), settings);
        double checked = 0;
        for (int row = 0; row < n; row++) {
            team.poll(row);
            lu.factorRow(row);
            double bytes = BYTES_PER_ENTRY * (lu.lower.size() + (double) lu.upper.size());
            if (bytes > 1.25 * checked) {
                checked = bytes;
                HeapLimit.require("ilut", bytes, Math.min(4 * bytes * n / (row + 1), BYTES_PER_ENTRY * (double) n * n));
            }
        }
        Csr columnsOfL = RowList.join(n, lu.lower).transpose();
        team.poll();
        Csr l = columnsOfL.transpose();
        Csr u = CsrAlgebra.select(
                team, RowList.join(n, lu.upper), IntStream.range(0, n).toArray(), lu.columnAt);
        return prepared.undo(TriangularFactors.of(team, l, lu.pivots, u, false), lu.columnAt, false);
    }

    private void factorRow(int row) {
        rightCount = 0;
        add(row, columnAt[row], 0);
        for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
            add(row, a.index()[k], a.value()[k]);
        }
        int keptCount = eliminate(row);
        int limit = fill == 0
                ? a.rows()
                : (int) Math.min(a.rows(), (long) fill * Math.max(a.length(row), a.nonzeros() / a.rows()));
        double threshold = threshold(kept, keptCount, limit, 0);
        for (int i = 0; i < keptCount; i++) {
            if (Math.abs(w[kept[i]]) > threshold) {
                lower.add(positionOf[kept[i]], w[kept[i]]);
            }
        }
        lower.endRow();
        choosePivot(row);
        threshold = threshold(right, rightCount, limit, drop * Math.min(1, Math.abs(pivots[row])));
        for (int i = 0; i < rightCount; i++) {
            if (right[i] != columnAt[row] && Math.abs(w[right[i]]) > threshold) {
                upper.add(right[i], w[right[i]]);
            }
            present[right[i]] = false;
        }
        upper.endRow();
    }

    private void add(int row, int column, double value) {
        if (present[column]) {
            w[column] += value;
            return;
        }
        present[column] = true;
        w[column] = value;
        if (positionOf[column] < row) {
            left.offer(positionOf[column]);
        } else {
            right[rightCount++] = column;
        }
    }

    /** Eliminates the entries left of the diagonal in order, and returns how many multipliers are worth keeping. */
    private int eliminate(int row) {
        int count = 0;
        while (!left.isEmpty()) {
            int position = left.poll();
            int column = columnAt[position];
            present[column] = false;
            double multiplier = w[column] / pivots[position];
            if (Math.abs(multiplier) > drop || Math.abs(w[column]) > drop) {
                w[column] = multiplier;
                kept[count++] = column;
                for (int k = upper.start(position), end = upper.start(position + 1); k < end; k++) {
                    add(row, upper.index(k), -multiplier * upper.value(k));
                }
            }
        }
        return count;
    }

    private void choosePivot(int row) {
        int diagonal = columnAt[row];
        int largest = diagonal;
        for (int i = 0; i < rightCount; i++) {
            largest = Math.abs(w[right[i]]) > Math.abs(w[largest]) ? right[i] : largest;
        }
        if (Math.abs(w[diagonal]) < pivotShare * Math.abs(w[largest])) {
            columnAt[positionOf[largest]] = diagonal;
            positionOf[diagonal] = positionOf[largest];
            columnAt[row] = largest;
            positionOf[largest] = row;
        }
        double pivot = w[columnAt[row]];
        if (!Double.isFinite(pivot)) {
            throw new UnsuitableMatrixException("ilut's factors overflowed");
        }
        pivots[row] = Math.abs(pivot) > NULL_PIVOT ? pivot : 1;
    }

    /** The magnitude that at most {@code limit} of the listed entries exceed, and at least {@code floor}. */
    private double threshold(int[] columns, int count, int limit, double floor) {
        if (count <= limit) {
            return floor;
        }
        double[] sizes = new double[count];
        Arrays.setAll(sizes, i -> Math.abs(w[columns[i]]));
        Arrays.sort(sizes);
        return Math.max(floor, sizes[count - limit - 1]);
    }
}
