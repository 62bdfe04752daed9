package org.krylane.differential;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.krylane.SparseMatrix;

/** A square sparse matrix in natural units, while it is being made. An entry that is set to zero stays stored. */
final class Draft {
    /** Visits a stored entry. */
    interface Visitor {
        void accept(int row, int column, double value);
    }

    /** Gives a stored entry its new value. */
    interface Change {
        double apply(int row, int column, double value);
    }

    private final List<TreeMap<Integer, Double>> rows = new ArrayList<>();

    Draft(int n) {
        for (int i = 0; i < n; i++) {
            rows.add(new TreeMap<>());
        }
    }

    static Draft of(SparseMatrix a) {
        Draft draft = new Draft(a.rows());
        int[] start = a.rowStart();
        int[] column = a.columnIndices();
        double[] value = a.values();
        for (int i = 0; i < a.rows(); i++) {
            for (int k = start[i]; k < start[i + 1]; k++) {
                draft.set(i, column[k], value[k]);
            }
        }
        return draft;
    }

    int size() {
        return rows.size();
    }

    double get(int i, int j) {
        return rows.get(i).getOrDefault(j, 0.0);
    }

    void set(int i, int j, double value) {
        rows.get(i).put(j, value);
    }

    void add(int i, int j, double value) {
        set(i, j, get(i, j) + value);
    }

    void setBoth(int i, int j, double value) {
        set(i, j, value);
        set(j, i, value);
    }

    Map<Integer, Double> row(int i) {
        return rows.get(i);
    }

    /** Returns the largest magnitude in a row, or 1 if it is empty. */
    double scale(int i) {
        return row(i).values().stream()
                .mapToDouble(Math::abs)
                .filter(v -> v > 0)
                .max()
                .orElse(1);
    }

    double offDiagonalSum(int i) {
        return row(i).entrySet().stream()
                .filter(entry -> entry.getKey() != i)
                .mapToDouble(entry -> Math.abs(entry.getValue()))
                .sum();
    }

    void forEach(Visitor visitor) {
        for (int i = 0; i < size(); i++) {
            for (Map.Entry<Integer, Double> entry : row(i).entrySet()) {
                visitor.accept(i, entry.getKey(), entry.getValue());
            }
        }
    }

    void change(Change change) {
        for (int i = 0; i < size(); i++) {
            int row = i;
            row(i).replaceAll((column, value) -> change.apply(row, column, value));
        }
    }

    boolean isSymmetric() {
        boolean[] symmetric = {true};
        forEach((i, j, value) -> symmetric[0] &= value == get(j, i));
        return symmetric[0];
    }

    Draft copy() {
        Draft copy = new Draft(size());
        forEach(copy::set);
        return copy;
    }

    Draft permuted(int[] rowTo, int[] columnTo) {
        Draft result = new Draft(size());
        forEach((i, j, value) -> result.set(rowTo[i], columnTo[j], value));
        return result;
    }

    void dropZeros() {
        rows.forEach(row -> row.values().removeIf(value -> value == 0));
    }

    /** Returns R M C. Equal units for rows and columns keep a symmetric matrix so, to the last bit. */
    SparseMatrix in(Units units) {
        SparseMatrix.Builder builder = SparseMatrix.builder(size(), size());
        forEach((i, j, value) -> builder.add(i, j, value * (units.row()[i] * units.column()[j])));
        return builder.build();
    }
}
