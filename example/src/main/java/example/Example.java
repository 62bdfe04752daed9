package example;

import java.util.Arrays;
import org.krylane.SolveResult;
import org.krylane.Solver;
import org.krylane.SparseMatrix;

/** Solves for the sag of a string under an even load. */
public final class Example {
    private Example() {}

    public static void main(String[] args) {
        SparseMatrix.Builder entries = SparseMatrix.builder(999, 999).add(0, 0, 2);
        for (int i = 1; i < 999; i++) {
            entries.add(i, i, 2).add(i, i - 1, -1).add(i - 1, i, -1);
        }
        double[] b = new double[999];
        double[] x = new double[999];
        Arrays.fill(b, 1);
        try (Solver solver = Solver.builder(entries.build()).tolerance(1e-8).build()) {
            SolveResult result = solver.solve(b, x);
            System.out.println(result.status() + ", x[499] = " + Math.round(x[499])); // converged, x[499] = 125000
        }
    }
}
