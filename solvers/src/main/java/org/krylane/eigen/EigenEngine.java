package org.krylane.eigen;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.krylane.auto.Candidate;
import org.krylane.catalog.Choices;
import org.krylane.kernels.checked.Checks;
import org.krylane.operator.SystemMatrix;
import org.krylane.recipe.Property;
import org.krylane.recipe.UnsuitableMatrixException;
import org.krylane.stopping.Controls;
import org.krylane.stopping.Termination;
import org.krylane.storage.HeapLimit;

/** Runs the methods for each request, and keeps their set-ups for the next. */
public final class EigenEngine implements AutoCloseable {
    static final String LANCZOS = "lanczos";
    static final String LOBPCG = "lobpcg";

    private final Pencil pencil;
    private final Choices choices;
    private final String method;
    private final MethodChoice choice;
    private @Nullable ShiftedFactors factors;
    private @Nullable PreconditionedPencil preconditioned;

    /**
     * The choices give the tolerance, the preconditioner and what is known of the nodes.
     *
     * @param method {@code lanczos}, {@code lobpcg} or {@code auto}
     * @throws IllegalArgumentException if they do not suit each other or the matrices
     */
    public EigenEngine(Pencil pencil, Choices choices, String method) {
        this.pencil = pencil;
        this.choices = choices;
        if (method.equals(LANCZOS) && (hasNamedPreconditioner() || pencil.scales == null)) {
            throw new IllegalArgumentException("lanczos factors K - sigma M, so it "
                    + (pencil.scales == null
                            ? "needs the entries; lobpcg takes matrix-free operators"
                            : "takes no preconditioner; lobpcg does"));
        }
        this.method = hasNamedPreconditioner() || pencil.scales == null ? LOBPCG : method;
        int multiplier = pencil.scales == null ? -1 : pencil.scales.firstMultiplier();
        if (this.method.equals(LOBPCG) && multiplier >= 0) {
            throw new IllegalArgumentException(
                    "lobpcg takes no constraints by multipliers, but " + Checks.row(multiplier)
                            + " has neither mass nor a positive diagonal entry in K; lanczos takes them");
        }
        choice = new MethodChoice(
                pencil, pencil.stiffness.system() instanceof SystemMatrix k ? choices.describe(k) : null);
    }

    private boolean hasNamedPreconditioner() {
        return !choices.preconditioner().is(Property.AUTOMATIC);
    }

    /**
     * Solves for what is wanted, in the caller's units.
     *
     * @throws IllegalArgumentException if there are not so many, the method cannot find those, M turns out to be
     *     indefinite, or the heap is too small
     */
    public EigenOutcome solve(Wanted wanted, Supervisor supervisor) {
        if (!wanted.isInterval() && wanted.count() > pencil.size()) {
            throw new IllegalArgumentException(
                    wanted.count() + " eigenvalues are asked for, but the matrix has only " + pencil.size() + " rows");
        }
        if (method.equals(LOBPCG) && !wanted.isAnEnd()) {
            throw new IllegalArgumentException(
                    "lobpcg finds only the lowest or the largest eigenvalues. Those near a shift or in an interval"
                            + " need lanczos, which needs the entries and takes no preconditioner");
        }
        Wanted own = new Wanted(wanted.count(), pencil.toOwn(wanted.target()), pencil.toOwn(wanted.end()));
        return HeapLimit.guard("the eigensolver", () -> new Request(own, supervisor).run());
    }

    @Override
    public void close() {
        if (preconditioned != null) {
            preconditioned.close();
        }
        preconditioned = null;
    }

    /** One solve. */
    private final class Request {
        final Wanted wanted;
        final Supervisor supervisor;
        final PairJudge judge = new PairJudge(pencil, choices.get(Controls.TOLERANCE));
        final List<String> notes = new ArrayList<>();
        List<Eigenpair> pairs = List.of();
        String used = method.equals(LOBPCG) ? LOBPCG : LANCZOS;
        String preconditioner = "none";

        /** Whether all wanted pairs have settled, and whether counts prove that they are the wanted ones. */
        boolean complete;

        boolean proved;

        Request(Wanted wanted, Supervisor supervisor) {
            this.wanted = wanted;
            this.supervisor = supervisor;
        }

        EigenOutcome run() {
            int before = factors == null ? 0 : factors.factorisations();
            try {
                if (pencil.size() == 0 || wanted.count() == 0) {
                    complete = true;
                    proved = true;
                } else if (method.equals(LANCZOS)) {
                    slice();
                } else if (method.equals(LOBPCG)) {
                    iterate(Integer.MAX_VALUE);
                } else {
                    choose();
                }
            } catch (CancellationException e) {
                if (supervisor.stop() != Termination.CANCELLED) {
                    throw e;
                }
            }
            int factorisations = (factors == null ? 0 : factors.factorisations()) - before;
            EigenOutcome.Account account =
                    new EigenOutcome.Account(used, preconditioner, factorisations, proved, notes);
            return EigenOutcome.of(pencil, pairs, complete, supervisor.stop(), account);
        }

        void choose() {
            MethodChoice.Verdict verdict = supervisor.setUp(() -> choice.choose(wanted));
            notes.add("auto chose " + (verdict.budget() > 0 ? LOBPCG : LANCZOS) + ": " + verdict.reason());
            if (verdict.budget() > 0) {
                iterate(verdict.budget());
                if (complete || supervisor.stop() != null || verdict.budget() == Integer.MAX_VALUE) {
                    return;
                }
                notes.add("auto went on with lanczos: lobpcg had not converged in " + supervisor.iterations()
                        + " iterations");
                close();
            }
            used = LANCZOS;
            preconditioner = "none";
            slice();
        }

        /** Goes on from the pairs that there are. */
        void slice() {
            complete = false;
            ShiftedFactors shifted = factors != null ? factors : supervisor.setUp(() -> new ShiftedFactors(pencil));
            factors = shifted;
            LockedPairs locked = new LockedPairs(pencil, judge);
            locked.adopt(pairs);
            SpectrumSlicing slicing = new SpectrumSlicing(pencil, shifted, locked, wanted, supervisor);
            try {
                boolean counted = slicing.search();
                if (counted || supervisor.stop() == null) {
                    supervisor.check(shifted::checkMass);
                }
                proved = counted;
                complete = counted;
            } finally {
                pairs = wanted.among(locked.all());
            }
            if (proved && !wanted.isInterval() && pairs.size() < wanted.count()) {
                throw Wanted.tooMany(wanted.count(), pairs.size());
            }
            slicing.nearHorizon()
                    .ifPresent(horizon -> notes.add(String.format(
                            Locale.ROOT,
                            "M is singular, and eigenvalues beyond %.1e in magnitude count as infinite",
                            pencil.toCallers(horizon))));
            if (shifted.commonNullVectors() > 0) {
                notes.add("K and M have " + shifted.commonNullVectors()
                        + " null vectors in common, as redundant constraints or unused unknowns give. Any"
                        + " number is an eigenvalue of those, and they are left out");
            }
        }

        void iterate(int budget) {
            used = LOBPCG;
            supervisor.check(() -> MassProbe.check(pencil));
            PreconditionedPencil system = supervisor.setUp(this::precondition);
            preconditioner = system.name();
            pairs = wanted.among(system.solve(wanted, budget, judge, supervisor));
            complete = pairs.stream().allMatch(Eigenpair::isSettled);
            if (complete && system.isFactorisation() && pencil.scales != null) {
                slice();
            }
        }

        PreconditionedPencil precondition() {
            Choices chosen = choices;
            if (!hasNamedPreconditioner()) {
                Candidate candidate = choice.preconditionerFor(wanted);
                if (candidate == null) {
                    return PreconditionedPencil.ofUnits(pencil);
                }
                chosen = choices.withPreconditioner(candidate.preconditioner());
            }
            try {
                preconditioned = preconditioned != null ? preconditioned : PreconditionedPencil.of(pencil, chosen);
                return preconditioned;
            } catch (UnsuitableMatrixException e) {
                if (hasNamedPreconditioner()) {
                    throw e;
                }
                notes.add("auto passed over " + chosen.preconditioner().name() + ": " + e.getMessage());
                return PreconditionedPencil.ofUnits(pencil);
            }
        }
    }
}
