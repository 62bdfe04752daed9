package org.krylane.direct;

import org.krylane.kernels.dense.ComplexStrips;
import org.krylane.kernels.dense.Pivoting;
import org.krylane.kernels.dense.StripKernels;
import org.krylane.kernels.matrix.ComplexCsr;
import org.krylane.kernels.matrix.Csr;
import org.krylane.operator.SystemMatrix;

/**
 * What the fronts need of a complex matrix. They are ordered, matched and scaled by the moduli, on a quarter of the
 * real form's entries, and all that checks their answers reads the real form.
 *
 * @param hermitian whether the factors are L D L^H, and not L D L' or LU
 */
record ComplexValues(ComplexCsr entries, Csr moduli, boolean hermitian) {
    /** Unless the pivoting is LU's, the matrix must be Hermitian or symmetric. A real one counts as Hermitian. */
    static ComplexValues of(Csr realForm, Pivoting pivoting) {
        ComplexCsr entries = ComplexCsr.ofRealForm(realForm);
        boolean hermitian = pivoting == Pivoting.NONE
                || (pivoting == Pivoting.SYMMETRIC
                        && (entries.isReal() || !entries.isSymmetric(SystemMatrix.SYMMETRY_TOLERANCE)));
        return new ComplexValues(entries, entries.moduli(), hermitian);
    }

    StripKernels<?> kernels(boolean floats) {
        return floats ? ComplexStrips.floats(hermitian) : ComplexStrips.doubles(hermitian);
    }
}
