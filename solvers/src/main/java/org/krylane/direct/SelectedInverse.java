package org.krylane.direct;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.accuracy.IterativeRefinement;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.kernels.team.Team;
import org.krylane.recipe.UnsuitableMatrixException;

/**
 * Some entries of a matrix's inverse, from its factors. Those give entry (i, j) wherever the factored pattern has (j,
 * i). If they lack a wanted place, the matrix is factored once more with zeros stored there.
 *
 * <p>Nothing refines the entries. But the diagonals of A Z and Z A need no others, so both are checked against 1. If
 * they fail, a pivot's entry has cancelled, or the factors have grown, the safest factors give a second opinion. Where
 * the two differ, a refined solve decides.
 */
final class SelectedInverse {
    /** The share of its terms by which such a sum may miss. A single entry can be ten times as wrong. */
    private static final double TOLERANCE = 1e-12;

    /**
     * The entry in a pivot's place starts as 1 / p. If less than this share is left, the pivot may have looked large
     * only in the units that were chosen, and the check is blind to what was lost.
     */
    private static final double CANCELLED = 1e-2;

    /** A factor on the matrix that changes every rounding error, as a power of two would not. */
    private static final double OTHER_ROUNDING = 0.7;

    /** Factoring and inverting get through about so many multiply-adds while a checked solve reads one entry. */
    private static final double DENSE_SPEED = 10;

    private final Csr wanted;

    /** The pattern of the matrix and the transposed wanted one, and the places of the entries of each in it. */
    private final Csr union;

    private final int[] placeOfEntry;
    private final int[] placeOfWanted;
    private @Nullable SparseFactors padded;
    private boolean sameKind = true;

    /** Only the patterns of the two are read. */
    SelectedInverse(Team team, Csr a, Csr wanted) {
        this.wanted = wanted;
        double[] numbers = new double[wanted.nonzeros()];
        Arrays.setAll(numbers, k -> k);
        Csr mirrored = wanted.withValues(numbers).transpose();
        union = includes(a, mirrored) ? a : CsrAlgebra.sum(team, 1, a, 1, mirrored);
        placeOfEntry = placesOf(a);
        placeOfWanted = new int[numbers.length];
        int[] places = placesOf(mirrored);
        for (int k = 0; k < places.length; k++) {
            placeOfWanted[(int) mirrored.value()[k]] = places[k];
        }
    }

    private static boolean includes(Csr a, Csr part) {
        return a.hasPatternOf(part)
                || (part.nonzeros() < a.nonzeros()
                        && IntStream.range(0, a.rows())
                                .allMatch(row -> IntStream.range(part.start()[row], part.start()[row + 1])
                                        .allMatch(k -> a.find(row, part.index()[k]) >= 0)));
    }

    private int[] placesOf(Csr part) {
        int[] places = new int[part.nonzeros()];
        for (int row = 0; row < part.rows(); row++) {
            for (int k = part.start()[row], at = union.start()[row]; k < part.start()[row + 1]; k++) {
                while (union.index()[at] != part.index()[k]) {
                    at++;
                }
                places[k] = at;
            }
        }
        return places;
    }

    /**
     * The wanted entries for a regular matrix and its factors. NaN stands for one that no factors give accurately, or
     * sooner than solves would.
     */
    double[] find(Csr a, SparseFactors own) {
        Csr g = union.withValues(new double[union.nonzeros()]);
        double[] entries = new double[placeOfWanted.length];
        boolean suits = !own.isOneSided() || isMirrored(a);
        padded = suits == sameKind ? padded : null;
        sameKind = suits;
        try {
            SparseFactors first = sameKind && own.cover(union) ? own : factorPadded(a, 1, own);
            double least = first.invert(g);
            Arrays.setAll(entries, k -> least >= 0 ? g.value()[placeOfWanted[k]] : Double.NaN);
            if (!(least >= CANCELLED && !own.showsGrowth() && !first.showsGrowth() && isInverse(a, g))) {
                SparseFactors second = factorPadded(a, OTHER_ROUNDING, own);
                second.factorMostSafely();
                double factor = second.invert(g) >= 0 ? OTHER_ROUNDING : Double.NaN;
                Arrays.setAll(entries, k -> agreed(entries[k], factor * g.value()[placeOfWanted[k]]));
            }
        } catch (UnsuitableMatrixException tooCostly) {
            padded = null;
            Arrays.fill(entries, Double.NaN);
        }
        return entries;
    }

    /**
     * A matrix counts as symmetric if its mirror images differ little beside the diagonal. Refinement makes up for that
     * in a solve, but here each entry must match its own image.
     */
    private static boolean isMirrored(Csr a) {
        for (int row = 0; row < a.rows(); row++) {
            for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
                if (Math.abs(a.value()[k] - a.get(a.index()[k], row)) > TOLERANCE * Math.abs(a.value()[k])) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Two computations that agree, though they round differently, are not both noise. */
    private static double agreed(double one, double other) {
        return Math.abs(one - other) <= 10 * TOLERANCE * Math.abs(one) && Double.isFinite(one) ? one : Double.NaN;
    }

    private SparseFactors factorPadded(Csr a, double factor, SparseFactors own) {
        double[] values = new double[union.nonzeros()];
        for (int k = 0; k < placeOfEntry.length; k++) {
            values[placeOfEntry[k]] = factor * a.value()[k];
        }
        Csr next = union.withValues(values);
        SparseFactors factors =
                padded == null ? own.analyseInDoubles(next, sameKind, DENSE_SPEED * a.rows() * own.entries()) : padded;
        padded = null; // for the case that factoring throws
        padded = factors.factor(next);
        return factors;
    }

    /** Whether the transposed inverse on the union of the patterns passes the check. */
    boolean isInverse(Csr a, Csr g) {
        double[] sums = new double[a.rows()];
        double[] sizes = new double[a.rows()];
        boolean holds = Double.isFinite(Checks.largest(g.value()));
        for (int row = 0; row < a.rows(); row++) {
            double sum = 0;
            double size = 0;
            for (int k = a.start()[row], end = a.start()[row + 1]; k < end; k++) {
                double term = a.value()[k] * g.value()[placeOfEntry[k]];
                sum += term;
                size += Math.abs(term);
                sums[a.index()[k]] += term;
                sizes[a.index()[k]] += Math.abs(term);
            }
            holds &= Math.abs(sum - 1) <= TOLERANCE * size;
        }
        return holds && IntStream.range(0, sums.length).allMatch(j -> Math.abs(sums[j] - 1) <= TOLERANCE * sizes[j]);
    }

    /** Finds the rows that have a NaN by brute force, from something that solves with the transpose in place. */
    double[] complete(double[] entries, Consumer<double[][]> solveTransposed) {
        int[] open = IntStream.range(0, wanted.rows())
                .filter(row -> hasGap(entries, row))
                .toArray();
        for (int first = 0; first < open.length; first += IterativeRefinement.BATCH) {
            double[][] rows = new double[Math.min(IterativeRefinement.BATCH, open.length - first)][wanted.rows()];
            for (int i = 0; i < rows.length; i++) {
                rows[i][open[first + i]] = 1;
            }
            solveTransposed.accept(rows);
            for (int i = 0; i < rows.length; i++) {
                for (int k = wanted.start()[open[first + i]]; k < wanted.start()[open[first + i] + 1]; k++) {
                    entries[k] = rows[i][wanted.index()[k]];
                }
            }
        }
        return entries;
    }

    private boolean hasGap(double[] entries, int row) {
        boolean gap = false;
        for (int k = wanted.start()[row]; k < wanted.start()[row + 1]; k++) {
            gap |= Double.isNaN(entries[k]);
        }
        return gap;
    }
}
