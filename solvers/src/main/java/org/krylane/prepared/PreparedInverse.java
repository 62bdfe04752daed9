package org.krylane.prepared;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.krylane.kernels.vector.Multivector;
import org.krylane.kernels.vector.Space;
import org.krylane.operator.LevelSummary;
import org.krylane.operator.Nodes;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.renumbering.Locality;
import org.krylane.renumbering.Renumbering;

/** An inverse of the given matrix of a {@link PreparedSystem}, or of its transpose, from one of the working matrix. */
public final class PreparedInverse implements Operator {
    private final PreparedSystem system;
    private final Operator inner;
    private final boolean transposed;
    private final double[] in;
    private final double[] out;
    private final List<double[]> outs = new ArrayList<>();

    private PreparedInverse(PreparedSystem system, Operator inner, boolean transposed) {
        this.system = system;
        this.inner = inner;
        this.transposed = transposed;
        in = system.working().space().newVector();
        out = system.working().space().newVector();
    }

    /** With {@code transposed}, both inverses are those of the transposes. */
    public static Operator of(PreparedSystem system, Operator inner, boolean transposed) {
        return system.isAltered() ? new PreparedInverse(system, inner, transposed) : inner;
    }

    /**
     * The preconditioner of a matrix, from one of its renumbered form if {@link Locality} asks for that.
     *
     * @param setUp gets a matrix that stores whole blocks, and its nodes, whose unknowns are consecutive
     */
    public static Operator renumbered(SystemMatrix a, Nodes nodes, BiFunction<SystemMatrix, Nodes, Operator> setUp) {
        Renumbering renumbering = Locality.of(a, nodes);
        if (renumbering == null) {
            return setUp.apply(a, nodes);
        }
        PreparedSystem system = PreparedSystem.renumbered(a, renumbering);
        SystemMatrix working = system.working().matrix("renumbering");
        double[][] vectors = new double[nodes.nearNull().length][working.size()];
        for (int v = 0; v < vectors.length; v++) {
            renumbering.gather(nodes.nearNull()[v], vectors[v]);
        }
        return of(system, setUp.apply(working, new Nodes(nodes.size(), nodes.count(), false, vectors)), false);
    }

    public PreparedSystem system() {
        return system;
    }

    /** The inverse of the working matrix. */
    public Operator inner() {
        return inner;
    }

    @Override
    public void apply(double[] r, double[] z) {
        system.toWorking(r, in, transposed);
        inner.apply(in, out);
        system.fromWorking(out, z, transposed);
    }

    @Override
    public void applyAll(Space space, List<double[]> r, List<double[]> z) {
        if (system.given().ranks().areSeveral()) {
            Operator.super.applyAll(space, r, z);
            return;
        }
        for (int from = 0; from < r.size(); from += Multivector.WIDTH) {
            int count = Math.min(Multivector.WIDTH, r.size() - from);
            for (int j = 0; j < count; j++) {
                if (j == outs.size()) {
                    outs.add(j == 0 ? out : space.newVector());
                }
                system.toWorking(r.get(from + j), z.get(from + j), transposed);
            }
            inner.applyAll(space, z.subList(from, from + count), outs.subList(0, count));
            for (int j = 0; j < count; j++) {
                system.fromWorking(outs.get(j), z.get(from + j), transposed);
            }
        }
    }

    @Override
    public boolean renew(SystemMatrix a) {
        SystemMatrix working = system.overwriteWorking(a);
        return working != null && inner.renew(working);
    }

    /** A symmetric matrix is scaled alike on both sides, but for a factor on each of its separate parts. */
    @Override
    public boolean isSymmetric() {
        return inner.isSymmetric()
                && (system.scaling() == null || system.given().isSymmetric());
    }

    @Override
    public boolean isLinear() {
        return inner.isLinear();
    }

    @Override
    public List<LevelSummary> levels() {
        return inner.levels();
    }

    @Override
    public void close() {
        inner.close();
    }
}
