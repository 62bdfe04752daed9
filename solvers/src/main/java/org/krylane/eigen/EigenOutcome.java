package org.krylane.eigen;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.krylane.eigen.Eigenpair.Grade;
import org.krylane.operator.Normalisation;
import org.krylane.stopping.Termination;

/**
 * How an eigenproblem's solve has ended, in the caller's units.
 *
 * @param message why it has not converged, or ""
 */
public record EigenOutcome(
        Termination status,
        boolean roundingLimited,
        String message,
        double[] values,
        List<double[]> vectors,
        double[] residuals,
        Account account) {
    /** What was done. */
    public record Account(
            String method, String preconditioner, int factorisations, boolean proved, List<String> notes) {}

    /**
     * Takes the pairs over, and adds to the notes what there is to say of them.
     *
     * @param complete whether they are all that were wanted, and have settled
     */
    static EigenOutcome of(
            Pencil pencil, List<Eigenpair> pairs, boolean complete, @Nullable Termination stop, Account account) {
        double[] values = new double[pairs.size()];
        double[] residuals = new double[pairs.size()];
        int floored = 0;
        int uncoupled = 0;
        boolean met = true;
        for (int j = 0; j < values.length; j++) {
            Eigenpair pair = pairs.get(j);
            values[j] = pencil.toCallers(pair.value());
            if (Double.isInfinite(values[j])) {
                throw new IllegalArgumentException("the eigenvalues are too large for doubles; scale K down or M up");
            }
            residuals[j] = pair.residual();
            floored += pair.grade() == Grade.FLOORED ? 1 : 0;
            met &= pair.meetsTolerance();
            int peak = peakOf(pair.vector());
            uncoupled += pair.value() != 0 && pencil.scales != null && pencil.scales.isUncoupled(peak) ? 1 : 0;
            Normalisation.rescale(
                    pencil.space,
                    pair.vector(),
                    pencil.mass.exponent() / 2,
                    Math.signum(pair.vector()[peak]),
                    pair.vector());
        }
        if (floored > 0) {
            account.notes.add("rounding limits the residuals of " + floored
                    + " of the eigenvalues, which are zero, or tiny beside the entries");
        }
        if (uncoupled > 0 && pencil.scales().k().nonzeros() > pencil.size()) {
            account.notes.add(uncoupled
                    + " of the eigenvalues come from rows with nothing but a diagonal entry. If those only"
                    + " hold boundary values, take them out, or give them no mass");
        }
        Termination status =
                complete && met ? Termination.CONVERGED : complete || stop == null ? Termination.STAGNATED : stop;
        String message = message(status, complete, account.method.equals(EigenEngine.LOBPCG));
        return new EigenOutcome(
                status, complete && !met, message, values, LockedPairs.vectorsOf(pairs), residuals, account);
    }

    private static int peakOf(double[] x) {
        int peak = 0;
        double largest = 0;
        for (int row = 0; row < x.length; row++) {
            if (Math.abs(x[row]) > largest) {
                largest = Math.abs(x[row]);
                peak = row;
            }
        }
        return peak;
    }

    private static String message(Termination status, boolean complete, boolean lobpcg) {
        String advice = "try lanczos or another preconditioner";
        return switch (status) {
            case CONVERGED -> "";
            case CANCELLED -> "it was cancelled";
            case ITERATION_LIMIT -> "the iterations ran out; allow more" + (lobpcg ? ", or " + advice : "");
            default -> {
                if (complete) {
                    yield "rounding keeps some residuals above the tolerance; the pairs are as good as doubles allow";
                }
                yield lobpcg
                        ? "the residuals stopped falling; " + advice
                        : "the factorisations count other eigenvalues than could be found, so some may be missing";
            }
        };
    }
}
