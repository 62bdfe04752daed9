package org.krylane.kernels.matrix;

import java.util.Arrays;
import org.krylane.kernels.scalar.Complex;
import org.krylane.kernels.team.Team;

/**
 * A complex matrix in compressed sparse rows. A vector holds each real part and then its imaginary part, so the matrix
 * acts on it as its <em>real form</em> does, which has a block for each entry (Day and Heroux (2001)):
 *
 * <pre>
 *              [a  -b]
 * a + i b  ->  [b   a]
 * </pre>
 *
 * The transpose of the real form is that of the conjugate transpose, so it is symmetric if the matrix is Hermitian.
 *
 * @param real the pattern, with the real parts
 */
public record ComplexCsr(Csr real, double[] imaginary) {
    /** The matrix of a real form. */
    public static ComplexCsr ofRealForm(Csr form) {
        int[] start = new int[form.rows() / 2 + 1];
        int[] index = new int[form.nonzeros() / 4];
        double[] re = new double[index.length];
        double[] im = new double[index.length];
        for (int row = 0; row + 1 < start.length; row++) {
            start[row + 1] = form.start()[2 * row + 2] / 4;
            for (int k = start[row], at = form.start()[2 * row + 1]; k < start[row + 1]; k++, at += 2) {
                index[k] = form.index()[at] >> 1;
                im[k] = form.value()[at];
                re[k] = form.value()[at + 1];
            }
        }
        return new ComplexCsr(new Csr(start.length - 1, form.columns() / 2, start, index, re), im);
    }

    /** The real form, with every block stored whole. */
    public Csr realForm(Team team) {
        if (4L * imaginary.length > RowList.MAX_ENTRIES || 2L * real.rows() >= RowList.MAX_ENTRIES) {
            throw new IllegalArgumentException("a complex system can have at most " + RowList.MAX_ENTRIES / 4
                    + " entries, not " + imaginary.length);
        }
        Csr form = BlockCsr.zeros(team, real, 2, 2).entries();
        writeRealForm(form.value());
        return form;
    }

    /** Writes the values of the real form. Its zeros have no sign, so that mirror images agree in every bit. */
    public void writeRealForm(double[] form) {
        int[] start = real.start();
        double[] re = real.value();
        for (int row = 0; row < real.rows(); row++) {
            for (int k = start[row], at = 4 * k, below = at + 2 * real.length(row); k < start[row + 1]; k++) {
                form[at++] = re[k];
                form[at++] = 0 - imaginary[k];
                form[below++] = 0 + imaginary[k];
                form[below++] = re[k];
            }
        }
    }

    /** The matrix of the entries' moduli. */
    public Csr moduli() {
        double[] sizes = new double[imaginary.length];
        double[] re = real.value();
        for (int k = 0; k < sizes.length; k++) {
            sizes[k] = Math.min(Complex.modulus(re[k], imaginary[k]), Double.MAX_VALUE);
        }
        return real.withValues(sizes);
    }

    public boolean isReal() {
        return Arrays.stream(imaginary).allMatch(part -> part == 0);
    }

    /** Whether it is its own transpose, with no conjugation, as {@link Csr#isSymmetric} has it for each part. */
    public boolean isSymmetric(double tolerance) {
        return real.rows() == 0
                ? real.columns() == 0
                : real.withValues(imaginary).isSymmetricByProbe(tolerance) && real.isSymmetricByProbe(tolerance);
    }

    /** y = A x, by the plain loop. */
    public void multiply(double[] x, double[] y) {
        for (int row = 0; row < real.rows(); row++) {
            double re = 0;
            double im = 0;
            for (int k = real.start()[row]; k < real.start()[row + 1]; k++) {
                int at = 2 * real.index()[k];
                re += real.value()[k] * x[at] - imaginary[k] * x[at + 1];
                im += real.value()[k] * x[at + 1] + imaginary[k] * x[at];
            }
            y[2 * row] = re;
            y[2 * row + 1] = im;
        }
    }
}
