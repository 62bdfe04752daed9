package org.krylane.operator;

import java.util.Arrays;
import org.krylane.kernels.matrix.ComplexCsr;
import org.krylane.kernels.matrix.Csr;

/** The real matrices of half the order that stand for a complex system in some respect. Each is made when needed. */
public final class ComplexParts {
    /** Imaginary parts on the diagonal that add up to less than this share of the real ones are rounding error. */
    private static final double DUST = 1e-14;

    private final SystemMatrix form;
    private final ComplexCsr entries;
    private final Lazy<Boolean> symmetric;
    private final Lazy<SystemMatrix> comparison = Lazy.of(this::compare);
    private final Lazy<SystemMatrix> definite = Lazy.of(this::combine);

    ComplexParts(SystemMatrix form) {
        this.form = form;
        ComplexCsr own = ComplexCsr.ofRealForm(form.csr());
        entries = own;
        symmetric = Lazy.of(() -> own.isSymmetric(SystemMatrix.SYMMETRY_TOLERANCE));
    }

    public ComplexCsr entries() {
        return entries;
    }

    boolean isSymmetric() {
        return symmetric.get();
    }

    /**
     * The comparison matrix, with |a_ii| on its diagonal and -|a_ij| elsewhere. It tells of sizes and units, and no
     * phase has a say in it.
     */
    public SystemMatrix comparison() {
        return comparison.get();
    }

    private SystemMatrix compare() {
        Csr moduli = entries.moduli();
        for (int row = 0; row < moduli.rows(); row++) {
            for (int k = moduli.start()[row]; k < moduli.start()[row + 1]; k++) {
                moduli.value()[k] *= moduli.index()[k] == row ? 1 : -1;
            }
        }
        SystemMatrix made = SystemMatrix.of(form.context(), moduli);
        made.products().expectFew();
        return made;
    }

    /**
     * The sum of the real and the imaginary part, each with the sign that makes its trace positive. For A = K + i M
     * with both semidefinite, the eigenvalues of (K + M)^-1 A lie on the line from 1 to i, whatever the mesh and the
     * frequency (Axelsson and Kucherov (2000)). Of a Hermitian matrix it is the real part.
     */
    public SystemMatrix definite() {
        return definite.get();
    }

    private SystemMatrix combine() {
        Csr real = entries.real();
        double realTrace = Arrays.stream(real.diagonal()).sum();
        double imaginaryTrace =
                Arrays.stream(real.withValues(entries.imaginary()).diagonal()).sum();
        double re = realTrace < 0 ? -1 : 1;
        double im = Math.abs(imaginaryTrace) < DUST * Math.abs(realTrace) ? 0 : Math.signum(imaginaryTrace);
        double[] values = new double[real.nonzeros()];
        Arrays.setAll(values, k -> re * real.value()[k] + im * entries.imaginary()[k]);
        return SystemMatrix.of(form.context(), real.withValues(values))
                .with(Description.NONE.with(form.description().nodes()));
    }
}
