package org.krylane.multigrid;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.multivector.Interleaving;
import org.krylane.kernels.vector.Multivector;
import org.krylane.kernels.vector.Space;
import org.krylane.operator.LevelSummary;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;

/** One cycle of a hierarchy, as a preconditioner. */
public class Multigrid implements Operator {
    /** A cycle on a multivector takes about as long as so many single ones. */
    private static final int FEWEST = 3;

    private final FinestLevel finest;
    private final Hierarchy hierarchy;
    private final boolean symmetric;
    private @Nullable Interleaving wide;
    private boolean mayBeWide = true;

    public Multigrid(FinestLevel finest, boolean symmetric) {
        this.finest = finest;
        this.symmetric = symmetric;
        hierarchy = new Hierarchy(finest);
    }

    protected final Cycle cycle() {
        return hierarchy.cycle();
    }

    @Override
    public final void apply(double[] r, double[] z) {
        finest.load(r, z);
        cycle().run();
        finest.store(z);
    }

    @Override
    public final void applyAll(Space space, List<double[]> r, List<double[]> z) {
        int rest = r.size() % Multivector.WIDTH;
        int together = r.size() - (rest < FEWEST ? rest : 0);
        if (together > 0 && wide == null && mayBeWide) {
            int size = space.size();
            Operator form = size > Multivector.LONGEST ? null : forMultivectors();
            mayBeWide = form != null;
            wide = form == null ? null : new Interleaving(space.team(), size, size, form::apply);
        }
        if (wide == null) {
            together = 0;
        } else {
            wide.apply(
                    r.subList(0, together).toArray(new double[0][]),
                    z.subList(0, together).toArray(new double[0][]));
        }
        Operator.super.applyAll(space, r.subList(together, r.size()), z.subList(together, z.size()));
    }

    @Override
    public final boolean renew(SystemMatrix a) {
        wide = null;
        finest.assign(a);
        return hierarchy.renew();
    }

    @Override
    public final List<LevelSummary> levels() {
        return hierarchy.summaries();
    }

    @Override
    public final boolean isSymmetric() {
        return symmetric;
    }

    @Override
    public final boolean isLinear() {
        return cycle().isLinear();
    }

    @Override
    public final @Nullable Operator forMultivectors() {
        FinestLevel wide = finest.forMultivectors();
        return wide == null ? null : new Multigrid(wide, symmetric);
    }
}
