package org.krylane.series;

import org.krylane.catalog.Choices;
import org.krylane.direct.SparseFactors;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.vector.Space;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.Normalisation;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.prepared.PreparedInverse;
import org.krylane.prepared.PreparedSystem;
import org.krylane.recipe.Property;
import org.krylane.recipe.Recipe;

/** A preconditioner with no method around it, which works in the caller's units and takes new values. */
public final class LonePreconditioner implements AutoCloseable {
    /** A vector within this power of two of 1 is safe in floats as it is. */
    private static final int SAFE_EXPONENT = 20;

    private final Choices choices;

    private PreparedSystem system;

    /** The preconditioner of the working matrix, and that of the caller's. */
    private Operator inner;

    private Operator m;

    private boolean mayUseFloats;
    private boolean usable = true;
    private double[] scaled = {};

    public LonePreconditioner(SystemMatrix a, Choices choices) {
        this.choices = choices;
        system = prepare(a);
        inner = setUp();
        m = PreparedInverse.of(system, inner, false);
    }

    /** Any other than multigrid is the textbook's operator for the matrix as it is, which scaling would change. */
    private PreparedSystem prepare(SystemMatrix a) {
        Recipe<PreconditionerFactory> recipe = choices.preconditioner();
        boolean gains = recipe.is(Property.AUTOMATIC) || recipe.is(Property.MULTIGRID);
        return PreparedSystem.of(
                choices.describe(a), gains && choices.strategy(null).mayScale());
    }

    /** It is a fixed linear map unless a flexible method has been named. */
    private Operator setUp() {
        Operator made = choices.setUpPreconditioner(
                system.working(),
                choices.method().is(Property.AUTOMATIC) || !choices.method().is(Property.FLEXIBLE));
        mayUseFloats = made instanceof SparseFactors || !made.levels().isEmpty();
        return made;
    }

    public Operator operator() {
        return m;
    }

    /** Whether it is a complete factorisation. */
    public boolean isFactorisation() {
        return inner instanceof SparseFactors;
    }

    public Csr pattern() {
        SystemMatrix a = system.given().matrix("new values");
        if (a.ranks().areSeveral()) {
            throw new IllegalStateException("across ranks, a preconditioner takes no new values; set another up");
        }
        return a.csr();
    }

    public void apply(double[] r, double[] z) {
        LinearSystem a = system.given();
        Checks.length("r", r, a.size());
        Checks.length("z", z, a.size());
        Checks.apart("r", r, "z", z);
        if (!usable) {
            throw new IllegalStateException("the last values could not be set up for; update it again");
        }
        Space space = a.space();
        double largest = mayUseFloats ? a.ranks().max(Checks.largest(r)) : 0;
        int exponent = largest > 0 && Double.isFinite(largest) ? Math.getExponent(largest) : 0;
        exponent = Math.abs(exponent) <= SAFE_EXPONENT ? 0 : exponent;
        if (exponent != 0) {
            scaled = scaled.length == r.length ? scaled : space.newVector();
            Normalisation.rescale(space, r, -exponent, 1, scaled);
        }
        m.apply(exponent == 0 ? r : scaled, z);
        double unit = a.context().unit();
        if (exponent != 0 || unit != 1) {
            Normalisation.rescale(space, z, exponent + Math.getExponent(unit), Math.signum(unit), z);
        }
    }

    /** Renews in place where that can be done, and else sets up anew. */
    public void update(double[] values) {
        double largest = Checks.newValues(pattern(), values);
        PreparedSystem next = usable ? system.next(values, new double[0], largest) : null;
        usable = false;
        if (next == null || !inner.renew(next.working().matrix("new values"))) {
            inner.close();
            inner = (r, z) -> {};
            system =
                    prepare(Normalisation.of(system.given().context(), pattern().withValues(values.clone()), largest));
            inner = setUp();
            m = PreparedInverse.of(system, inner, false);
        } else {
            system = next; // whose way there and back is the one that m has
        }
        usable = true;
    }

    @Override
    public void close() {
        inner.close();
    }
}
