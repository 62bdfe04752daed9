package org.krylane.eigen;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.krylane.eigen.BlockLanczos.Estimate;
import org.krylane.eigen.BlockLanczos.Findings;
import org.krylane.kernels.vector.Multivector;

/** Runs {@link BlockLanczos} at the present shift, and locks what it finds. The runs share their vectors. */
final class LanczosRuns {
    /** The values of looser pairs could be too uncertain to count between. */
    private static final double LOOSEST = 1e-6;

    /** The widest block. Its vectors share each pass over the factors, and it finds as many copies of an eigenvalue. */
    private static final int BLOCK = Multivector.WIDTH;

    /** The locked vectors behind the shift that are near enough to slow a run down. */
    private static final int NEAR = 48;

    /** The factor by which the rounding errors of a vector may exceed what has been expected so far. */
    private static final double ROOM = 256;

    private final Pencil pencil;
    private final ShiftedFactors factors;
    private final LockedPairs locked;
    private final SpareVectors spare;
    private double aim;
    private double rounding;
    private long seed;

    /**
     * What has come of a run.
     *
     * @param added how many more pairs are locked
     * @param next the nearest eigenvalue that is not, if the run has seen one
     * @param slow whether that needs a nearer shift
     */
    record Harvest(int added, @Nullable Estimate next, boolean slow) {}

    LanczosRuns(Pencil pencil, ShiftedFactors factors, LockedPairs locked) {
        this.pencil = pencil;
        this.factors = factors;
        this.locked = locked;
        rounding = ROOM * PairJudge.ROUNDING * pencil.scales().typical();
        spare = new SpareVectors(pencil.space);
        // Lanczos measures in the norm of M, and the judge does not.
        double norms = Math.min(Math.sqrt(pencil.scales().massRange()), 100);
        aim = Math.max(Math.min(locked.tolerance(), LOOSEST) / 2 / norms, Math.ulp(1.0));
    }

    /** The relative residual at which runs aim. */
    double aim() {
        return aim;
    }

    /**
     * Says that no shift can come nearer to the next eigenvalue, so that rounding may be what keeps it from converging.
     */
    void acceptMoreRounding() {
        rounding *= ROOM;
        locked.acceptMoreRounding();
    }

    void recycle(List<double[]> vectors) {
        spare.addAll(vectors);
    }

    /** Looks for so many more eigenvalues on one side of the shift, or for 0 on both. */
    Harvest run(int count, int side, BlockLanczos.Monitor monitor) {
        BlockLanczos.Task task = new BlockLanczos.Task(count, side, Math.min(count + 2, BLOCK), aim, rounding, seed);
        seed += 1L << 32;
        Findings findings = new BlockLanczos(pencil, factors, task, deflated(side), spare).run(monitor);
        List<Estimate> estimates = findings.estimates();
        int converged = findings.vectors().size();
        int added = converged == 0
                ? 0
                : locked.add(findings.vectors(), estimates.get(converged - 1).value(), factors);
        if (added < converged) {
            aim = Math.max(aim / 100, Math.ulp(1.0));
        }
        int next = added > 0 ? converged : 0;
        return new Harvest(added, next < estimates.size() ? estimates.get(next) : null, findings.slow());
    }

    /** The locked vectors that a run would find again, and those close enough behind its shift to slow it down. */
    private List<double[]> deflated(int side) {
        List<Eigenpair> nearest = new ArrayList<>(locked.all());
        nearest.sort(Comparator.comparingDouble(pair -> Math.abs(pair.value() - factors.shift())));
        List<double[]> vectors = new ArrayList<>();
        for (Eigenpair pair : nearest) {
            if (vectors.size() < NEAR || side * (pair.value() - factors.shift()) > -pair.margin()) {
                vectors.add(pair.vector());
            }
        }
        return vectors;
    }
}
