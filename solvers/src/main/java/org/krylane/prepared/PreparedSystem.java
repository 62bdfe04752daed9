package org.krylane.prepared;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.krylane.accuracy.Witness;
import org.krylane.operator.ConstantNullSpace;
import org.krylane.operator.Context;
import org.krylane.operator.LinearSystem;
import org.krylane.operator.Normalisation;
import org.krylane.operator.SystemMatrix;
import org.krylane.renumbering.Renumbering;
import org.krylane.scaling.Equilibration;
import org.krylane.scaling.ScaleSurvey;

/**
 * The caller's system, the one that methods work on, the way between them, and all that was found from the values. It
 * decides only how fast an answer comes: every answer is judged on the {@link #given} system.
 *
 * <p>It does not change. New values make the {@link #next} one, which takes over its storage where it can.
 */
public final class PreparedSystem {
    private final LinearSystem given;
    private final LinearSystem working;
    private final Transformation map;

    /** What decided for or against scaling, if that was a choice. */
    private final @Nullable ScaleSurvey survey;

    private final @Nullable ConstantNullSpace nullSpace;

    /** Whether nobody else reads the values, so that they may be overwritten. */
    private final boolean owned;

    private PreparedSystem(
            LinearSystem given,
            LinearSystem working,
            Transformation map,
            @Nullable ScaleSurvey survey,
            @Nullable ConstantNullSpace nullSpace,
            boolean owned) {
        this.given = given;
        this.working = working;
        this.map = map;
        this.survey = survey;
        this.nullSpace = nullSpace;
        this.owned = owned;
    }

    /**
     * A system as it is, or equilibrated if that is allowed and it is badly scaled. A complex one is left as it is: its
     * preconditioners scale by themselves. All ranks call this together.
     */
    public static PreparedSystem of(LinearSystem system, boolean mayScale) {
        if (!mayScale || system.isComplex() || !(system instanceof SystemMatrix a)) {
            return new PreparedSystem(system, system, new Transformation(null, null), null, null, false);
        }
        ScaleSurvey survey = new ScaleSurvey(a);
        Transformation map = new Transformation(Equilibration.of(a, survey), null);
        return new PreparedSystem(a, map.apply(a), map, survey, null, false);
    }

    static PreparedSystem renumbered(SystemMatrix a, Renumbering renumbering) {
        Transformation map = new Transformation(null, renumbering);
        return new PreparedSystem(a, map.apply(a), map, null, null, false);
    }

    /** This, followed by a renumbering of its working matrix. */
    public PreparedSystem then(PreparedSystem renumbered) {
        return new PreparedSystem(
                given,
                renumbered.working,
                new Transformation(map.scaling, renumbered.map.renumbering),
                survey,
                nullSpace,
                false);
    }

    /** The caller's system with no preparation at all. */
    public PreparedSystem unaltered() {
        return new PreparedSystem(given, given, new Transformation(null, null), null, nullSpace, false);
    }

    /** This with the null vectors that a search finds in either matrix, if they hold on the caller's. */
    public PreparedSystem withNullSpace(Function<SystemMatrix, @Nullable ConstantNullSpace> search) {
        if (!(given instanceof SystemMatrix a)) {
            return this;
        }
        ConstantNullSpace found = search.apply(working.matrix("a null space"));
        if (map.scaling != null) {
            found = found == null ? null : found.weighted(map.scaling::row);
            found = found != null && holds(found, a) ? found : search.apply(a);
        }
        return new PreparedSystem(given, working, map, survey, found, owned);
    }

    private static boolean holds(ConstantNullSpace nullSpace, SystemMatrix a) {
        return Witness.holdsOnLeft(a, nullSpace.combination());
    }

    /**
     * The system with the caller's new values, or null if they do not suit what was decided for the old ones: the
     * scale, the sign, the symmetry or the null space. Either way this one may be used no more, unless it was the
     * first. All ranks call this together.
     *
     * @param own the values in this rank's own columns
     * @param remote the others, across ranks
     * @param largest the largest magnitude among them on any rank
     */
    public @Nullable PreparedSystem next(double[] own, double[] remote, double largest) {
        SystemMatrix a = writable(given);
        if (!Normalisation.overwrite(a, own, remote, largest)
                || !refill(a)
                || (survey != null && !survey.holdsFor(a))
                || (nullSpace != null && !holds(nullSpace, a))) {
            return null;
        }
        if (map.scaling != null) {
            map.scaling.follow(a);
        }
        SystemMatrix w = map.isIdentity() ? a : nextWorking(a);
        return w == null ? null : new PreparedSystem(a, w, map, survey, nullSpace, true);
    }

    private @Nullable SystemMatrix nextWorking(SystemMatrix a) {
        if (a.ranks().areSeveral()) {
            SystemMatrix w = map.apply(a);
            return w.isSymmetric() == working.isSymmetric() ? w : null;
        }
        SystemMatrix w = writable(working);
        map.overwrite(a.csr(), w.csr());
        return refill(w) ? w : null;
    }

    /** Writes the values of a matrix like the given one over the working ones, which only a renewal may be reading. */
    @Nullable
    SystemMatrix overwriteWorking(SystemMatrix a) {
        SystemMatrix w = working.matrix("new values");
        if (a.ranks().areSeveral()) {
            return null;
        }
        map.overwrite(a.csr(), w.csr());
        return w.refill() ? w : null;
    }

    private SystemMatrix writable(LinearSystem system) {
        SystemMatrix a = system.matrix("new values");
        if (owned) {
            return a;
        }
        SystemMatrix copy = a.copy();

        copy.operator(); // a layout is chosen by the values that the set-up saw
        return copy;
    }

    private static boolean refill(SystemMatrix a) {
        return a.ranks().all(a.refill()) && a.keepsSymmetry();
    }

    /** The caller's system, but for the signed power of two of its {@link Context#unit}. */
    public LinearSystem given() {
        return given;
    }

    public LinearSystem working() {
        return working;
    }

    /** Whether the two systems differ at all. */
    public boolean isAltered() {
        return !map.isIdentity();
    }

    public boolean isRenumbered() {
        return map.renumbering != null;
    }

    /** What makes them differ in more than their numbering, if anything does. */
    public @Nullable Equilibration scaling() {
        return map.scaling;
    }

    /** The left null vectors of the caller's matrix that are known. */
    public @Nullable ConstantNullSpace nullSpace() {
        return nullSpace;
    }

    /** Takes a residual, of the system or of its transpose, to another array as a working right-hand side. */
    public void toWorking(double[] r, double[] w, boolean transposed) {
        map.toWorking(r, w, transposed);
    }

    /** Brings the answer to that back. */
    public void fromWorking(double[] w, double[] x, boolean transposed) {
        map.fromWorking(w, x, transposed);
    }

    /** Whether a row only fixes a value, and so is cut off from the others in the working matrix. */
    public boolean isFixed(int row) {
        return map.scaling != null && map.scaling.fixedRows().contains(row);
    }

    /** Solves each of those rows for its own unknown. All ranks call this together. */
    public void fixValues(double[] b, double[] x) {
        if (map.scaling != null) {
            map.scaling.fixedRows().relax(given.matrix("scaling").rows(), b, x);
        }
    }
}
