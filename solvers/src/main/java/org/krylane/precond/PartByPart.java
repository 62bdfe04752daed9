package org.krylane.precond;

import java.util.List;
import java.util.function.Function;
import org.krylane.operator.ComplexParts;
import org.krylane.operator.LevelSummary;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.prepared.PreparedInverse;
import org.krylane.prepared.PreparedSystem;

/**
 * A preconditioner of a complex matrix, from a real one of its {@link ComplexParts#definite} part. That is applied to
 * the real and to the imaginary part of a vector.
 */
final class PartByPart implements Operator {
    private final Operator real;
    private final boolean symmetric;
    private final double[] in;
    private final double[] out;

    PartByPart(SystemMatrix a, boolean mayScale, Function<LinearSystem, Operator> setUp) {
        SystemMatrix definite = a.complex().definite();
        PreparedSystem system = PreparedSystem.of(definite, mayScale);
        real = PreparedInverse.of(system, setUp.apply(system.working()), false);
        symmetric = definite.isSymmetric();
        in = definite.space().newVector();
        out = definite.space().newVector();
    }

    @Override
    public void apply(double[] r, double[] z) {
        for (int part = 0; part < 2; part++) {
            for (int i = 0; i < in.length; i++) {
                in[i] = r[2 * i + part];
            }
            real.apply(in, out);
            for (int i = 0; i < in.length; i++) {
                z[2 * i + part] = out[i];
            }
        }
    }

    @Override
    public boolean renew(SystemMatrix a) {
        SystemMatrix definite = a.complex().definite();
        return definite.isSymmetric() == symmetric && real.renew(definite);
    }

    @Override
    public boolean isSymmetric() {
        return real.isSymmetric();
    }

    @Override
    public boolean isLinear() {
        return real.isLinear();
    }

    @Override
    public List<LevelSummary> levels() {
        return real.levels();
    }

    @Override
    public void close() {
        real.close();
    }
}
