package org.krylane.perf.race;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.krylane.Factorisation;
import org.krylane.SparseMatrix;
import org.krylane.adapter.StoredMatrix;

/** Our direct solver through its public API, so that the checks and the copy of new values are on its clock. */
final class KrylanePhases implements PhasedSolver {
    private final Factorisation.Builder builder;
    private final double[] values;
    private final double[] b;
    private final double[] x;
    private @Nullable Factorisation factors;

    private KrylanePhases(TestCase testCase, boolean checked) {
        SparseMatrix a = StoredMatrix.of(testCase.a().rows().own());
        builder = Factorisation.builder(a).threads(testCase.threads()).checkAnswers(checked);
        values = a.values();
        b = testCase.b();
        x = new double[b.length];
    }

    static List<PhasedConfiguration> all(TestCase testCase) {
        return List.of(
                PhasedConfiguration.of("defaults", () -> new KrylanePhases(testCase, true)),
                PhasedConfiguration.of("answers not checked", () -> new KrylanePhases(testCase, false)));
    }

    @Override
    public void analyse() {
        factors = builder.analyse();
    }

    @Override
    public void factor() {
        Objects.requireNonNull(factors).factor();
    }

    @Override
    public void factorAgain() {
        Objects.requireNonNull(factors).factor(values);
    }

    @Override
    public void solve() {
        Objects.requireNonNull(factors).solve(b, x);
    }

    @Override
    public double[] answer() {
        return x;
    }

    @Override
    public long entries() {
        return Objects.requireNonNull(factors).entries();
    }

    @Override
    public void release() {
        if (factors != null) {
            factors.close();
            factors = null;
        }
    }

    @Override
    public void close() {
        release();
    }
}
