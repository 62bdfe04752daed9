package org.krylane.format;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.krylane.format.MatFile.Variable;
import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.storage.Triplets;

/** Picks the matrix or the vectors among the variables of a file from MATLAB or Octave. */
final class MatlabReader {
    private static final int SHOWN = 8;

    private final Input input;
    private final List<Variable> variables;

    MatlabReader(Input input, List<Variable> variables) {
        this.input = input;
        this.variables = variables;
    }

    /** The one named A, or the only sparse matrix, or the only matrix. */
    Parts<CheckedMatrix> matrix() throws IOException {
        Predicate<Variable> wide = variable -> variable.rows() > 1 && variable.columns() > 1;
        Variable a = choose("matrix", "A", List.of(named("A"), wide.and(MatlabReader::isSparse), wide, any -> true));
        variables.stream()
                .filter(named("b"))
                .findFirst()
                .ifPresent(b -> input.note(TextScanner.quote(b.name())
                        + " is used only if this file is given as the right-hand side too"));
        return a.values().map(values -> matrixOf(a, values));
    }

    /** The one named b, or the only dense array that is no scalar and no matrix A, or the only array. */
    Parts<double[][]> columns() throws IOException {
        Predicate<Variable> vectors = variable ->
                !variable.name().matches("Problem\\..*|(.*\\.)?A") && (long) variable.rows() * variable.columns() > 1;
        Variable b = choose(
                "right-hand side",
                "b",
                List.of(
                        named("b"),
                        named("rhs"),
                        vectors.and(variable -> !isSparse(variable)),
                        variable -> variables.size() == 1));
        return b.values().map(values -> columnsOf(b, values));
    }

    private double[][] columnsOf(Variable b, double[] values) throws IOException {
        if (isSparse(b)) {
            return Formats.columnsOf(input, matrixOf(b, values));
        }
        double[][] columns = new double[b.columns()][];
        Arrays.setAll(columns, j -> Arrays.copyOfRange(values, j * b.rows(), (j + 1) * b.rows()));
        return columns;
    }

    private static boolean isSparse(Variable variable) {
        return variable.pattern() != null;
    }

    private static Predicate<Variable> named(String name) {
        return variable -> variable.name().equals(name) || variable.name().endsWith("." + name);
    }

    /** The variable that passes the first test which any passes. It must be alone in that. */
    private Variable choose(String what, String usualName, List<Predicate<Variable>> tests) throws IOException {
        List<Variable> found = tests.stream()
                .map(test -> variables.stream().filter(test).toList())
                .filter(passed -> !passed.isEmpty())
                .findFirst()
                .orElse(List.of());
        if (found.size() != 1) {
            throw input.error(
                    found.isEmpty()
                            ? "it holds no " + what + (variables.isEmpty() ? "" : ", only " + list(variables))
                            : "the " + what + " could be any of " + list(found) + "; save it alone, or name it "
                                    + usualName);
        }
        Variable chosen = found.getFirst();
        if (chosen.values().imaginary() != null) {
            input.admitComplex(input::error);
        }
        if (variables.size() > 1) {
            input.note("the " + what + " is " + TextScanner.quote(chosen.name()));
        }
        return chosen;
    }

    private static String list(List<Variable> some) {
        return some.stream()
                        .limit(SHOWN)
                        .map(each -> TextScanner.quote(each.name()) + " (" + each.rows() + " x " + each.columns() + ")")
                        .collect(Collectors.joining(", "))
                + (some.size() > SHOWN ? ", ..." : "");
    }

    private CheckedMatrix matrixOf(Variable variable, double[] values) throws IOException {
        Triplets entries = Limits.triplets(input, variable.rows(), variable.columns(), values.length);
        Compressed pattern = variable.pattern();
        if (pattern != null) {
            entries.reserve(values.length);
            pattern.forEach(input, variable.columns(), (j, i, k) -> entries.add(i, j, values[k]));
        }
        for (int k = 0; pattern == null && k < values.length; k++) {
            if (values[k] != 0) {
                entries.add(k % variable.rows(), k / variable.rows(), values[k]);
            }
        }
        return entries.toMatrix();
    }
}
