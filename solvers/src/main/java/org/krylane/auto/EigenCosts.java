package org.krylane.auto;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import org.krylane.auto.Option.Odds;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.simd.Rates;
import org.krylane.operator.SystemMatrix;

/** The nanoseconds that the eigensolvers are expected to take, from the costs of a matrix's linear solvers. */
public final class EigenCosts {
    private final Csr a;
    private final DirectCost direct;
    private final @Nullable Option best;

    public EigenCosts(SystemMatrix k) {
        a = k.csr();
        direct = DirectCost.of(k);
        best = Options.of(k).stream()
                .filter(option -> option.odds() != Odds.UNLIKELY)
                .min(Comparator.comparing(Option::isDoubtful)
                        .thenComparingDouble(option -> costOf(option).solve()))
                .orElse(null);
    }

    private Cost costOf(Option option) {
        return option.cost().apply(direct.depth());
    }

    /** The preconditioner that promises most, or null if none suits the matrix. */
    public @Nullable Candidate candidate() {
        return best == null ? null : best.candidate();
    }

    /**
     * Lanczos solves for three vectors for each eigenvalue and fifty more, and factors at both ends of each slice. It
     * is infinite if the factors do not fit the heap.
     */
    public double ofLanczos(int count, int slice, boolean factorsMass) {
        int slices = Math.ceilDiv(count, slice);
        int vectors = 3 * count + 50 * slices;
        double orthogonalising = vectors * dense(3.0 * vectors / slices);
        return direct.total(vectors / 2) + (slices + (factorsMass ? 1 : 0)) * direct.numeric() + orthogonalising;
    }

    /**
     * LOBPCG needs some iterations for the gaps in any spectrum, and more under a weak preconditioner, though its block
     * spares it most of what that costs conjugate gradients. It is infinite if the preconditioner is in doubt.
     */
    public double ofLobpcg(int width) {
        return best == null || best.isDoubtful()
                ? Double.POSITIVE_INFINITY
                : costOf(best).setUp() + (14 + costOf(best).iterations() / 4) * ofIteration(width);
    }

    /** Without a preconditioner, the iterations grow with the depth of the graph. */
    public double ofPlainLobpcg(int width) {
        return (100 + 8.0 * direct.depth()) * ofIteration(width);
    }

    /** One iteration on a block, whose vectors share each pass over the matrix. */
    public double ofIteration(int width) {
        Cost cost = best == null ? Cost.ofJacobi(a, 1) : costOf(best);
        return width * (cost.iteration() / 2 + dense(18.0 * width));
    }

    /** So many multiply-adds for each row, on thin blocks. */
    private double dense(double perRow) {
        return 2 * Rates.DENSE * perRow * a.rows();
    }
}
