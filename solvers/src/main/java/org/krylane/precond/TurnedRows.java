package org.krylane.precond;

import java.util.Arrays;
import java.util.function.Function;
import org.krylane.kernels.matrix.ComplexCsr;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.scalar.Complex;
import org.krylane.operator.Operator;
import org.krylane.operator.Probes;
import org.krylane.operator.SystemMatrix;

/**
 * A preconditioner of a complex matrix, from one that reads the entries of its real form. Each row is first turned so
 * that its diagonal entry is positive. The 2 x 2 blocks on the diagonal are then multiples of the identity, and all
 * blocks are stored whole. So Jacobi, SSOR and ILU(0) of the real form are exactly their complex versions.
 */
final class TurnedRows implements Operator {
    /** Results that differ by less than this share of their norm differ only by rounding. */
    private static final double SAME = 1e-9;

    private final Operator inner;
    private final double[] phases;
    private final double[] turned;
    private final Complex phase = new Complex();
    private final Complex entry = new Complex();
    private final boolean hermitian;
    private final boolean linear;

    TurnedRows(SystemMatrix a, Function<SystemMatrix, Operator> setUp) {
        phases = new double[a.size()];
        turned = new double[a.size()];
        hermitian = a.isSymmetric();
        inner = setUp.apply(turn(a));
        linear = inner.isLinear() && commutesWithI(a);
    }

    /** A Hermitian matrix is left as it is, since its diagonal is real. */
    private SystemMatrix turn(SystemMatrix a) {
        if (hermitian) {
            return a;
        }
        ComplexCsr given = a.complex().entries();
        Csr real = given.real();
        double[] re = new double[real.nonzeros()];
        double[] im = new double[re.length];
        for (int row = 0; row < real.rows(); row++) {
            int own = real.find(row, row);
            double size = own < 0
                    ? 0
                    : phase.set(real.value()[own], -given.imaginary()[own]).modulus();
            (size == 0 ? phase.set(1, 0) : phase.set(phase.re() / size, phase.im() / size)).write(phases, row);
            for (int k = real.start()[row]; k < real.start()[row + 1]; k++) {
                entry.set(real.value()[k], given.imaginary()[k]).multiply(phase);
                re[k] = entry.re();
                im[k] = k == own ? 0 : entry.im();
            }
        }
        double[] form = new double[a.csr().nonzeros()];
        new ComplexCsr(real.withValues(re), im).writeRealForm(form);
        return a.withValues(form, a.remoteValues()).assume(false);
    }

    /** A preconditioner that drops entries by size may treat the two parts differently. */
    private boolean commutesWithI(SystemMatrix a) {
        double[] r = Probes.random(a.size(), 0);
        double[][] z = a.space().newVectors(2);
        inner.apply(r, z[0]);
        inner.apply(timesI(r), z[1]);
        return a.space().combineAndNorm(1, timesI(z[0]), -1, z[1], z[1])
                <= SAME * a.space().norm(z[0]);
    }

    private static double[] timesI(double[] x) {
        double[] y = new double[x.length];
        Arrays.setAll(y, i -> i % 2 == 0 ? -x[i + 1] : x[i - 1]);
        return y;
    }

    @Override
    public void apply(double[] r, double[] z) {
        for (int row = 0; !hermitian && 2 * row < r.length; row++) {
            entry.read(r, row).multiply(phase.read(phases, row)).write(turned, row);
        }
        inner.apply(hermitian ? r : turned, z);
    }

    @Override
    public boolean renew(SystemMatrix a) {
        return inner.renew(turn(a));
    }

    @Override
    public boolean isSymmetric() {
        return hermitian && inner.isSymmetric();
    }

    @Override
    public boolean isLinear() {
        return linear;
    }

    @Override
    public void close() {
        inner.close();
    }
}
