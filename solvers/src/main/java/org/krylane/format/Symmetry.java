package org.krylane.format;

import org.krylane.kernels.checked.CheckedMatrix;
import org.krylane.kernels.matrix.Csr;
import org.krylane.storage.Triplets;

/** How the entries that a file stores stand for those that it leaves out. */
enum Symmetry {
    GENERAL(0),
    SYMMETRIC(1),
    SKEW(-1),
    HERMITIAN(1),

    /** That of the imaginary parts of a Hermitian matrix. */
    CONJUGATE(-1);

    private final double sign;

    Symmetry(double sign) {
        this.sign = sign;
    }

    /**
     * The whole matrix. A file may store either triangle, a mixture, or both if they agree; anything else could mean
     * two things.
     *
     * @throws IllegalArgumentException if the entries contradict the symmetry
     */
    CheckedMatrix complete(Triplets entries) {
        if (this != GENERAL
                && entries.hasBothTriangles()
                && storesEveryMirror(entries.toMatrix().csr())) {
            return entries.toMatrix();
        }
        if (this != GENERAL) {
            entries.mirror(sign);
        }
        return entries.toMatrix();
    }

    /** The same for a matrix that may be complex. */
    Parts<CheckedMatrix> complete(Parts<Triplets> entries) {
        Triplets imaginary = entries.imaginary();
        return new Parts<>(
                complete(entries.real()),
                imaginary == null ? null : (this == HERMITIAN ? CONJUGATE : this).complete(imaginary));
    }

    private boolean storesEveryMirror(Csr stored) {
        String paired = null;
        String single = null;
        for (int i = 0; i < stored.rows(); i++) {
            for (int k = stored.start()[i]; k < stored.start()[i + 1]; k++) {
                int j = stored.index()[k];
                int mirror = stored.find(j, i);
                if (mirror < 0 && single == null) {
                    single = place(i, j);
                } else if (mirror >= 0 && i != j && stored.value()[mirror] != sign * stored.value()[k]) {
                    throw contradiction(place(i, j) + " is " + stored.value()[k] + " and " + place(j, i) + " is "
                            + stored.value()[mirror]);
                } else if (mirror >= 0 && i != j && paired == null) {
                    paired = place(i, j);
                }
            }
        }
        if (paired != null && single != null) {
            throw contradiction("it stores the mirror image of " + paired + " and not that of " + single);
        }
        return paired != null;
    }

    private IllegalArgumentException contradiction(String cause) {
        String said = this == SKEW ? "skew-symmetric" : this == SYMMETRIC ? "symmetric" : "Hermitian";
        return new IllegalArgumentException(
                "the file says " + said + ", but " + (this == CONJUGATE ? "in the imaginary part " : "") + cause
                        + "; store one triangle, or call it general");
    }

    private static String place(int row, int column) {
        return "entry (" + (row + 1) + ", " + (column + 1) + ")";
    }
}
