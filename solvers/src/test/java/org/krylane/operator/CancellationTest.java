package org.krylane.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.SparseMatrix;
import org.krylane.adapter.StoredMatrix;
import org.krylane.adapter.StoredRows;
import org.krylane.catalog.Choices;
import org.krylane.catalog.Compounds;
import org.krylane.catalog.Inner;
import org.krylane.direct.FrontalFactors;
import org.krylane.direct.PivotSummary;
import org.krylane.direct.Precision;
import org.krylane.direct.SymbolicFactorisation;
import org.krylane.kernels.dense.Pivoting;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;
import org.krylane.models.Models;
import org.krylane.precond.PreconditionerFactory;
import org.krylane.ranks.Ranks;
import org.krylane.ranks.Span;
import org.krylane.recipe.Recipe;
import org.krylane.stencil.ModelName;
import org.krylane.storage.CheckedRows;
import org.krylane.testing.Fixtures;
import org.krylane.testing.ThreadRanks;

class CancellationTest {
    private static final SparseMatrix GRID = Models.matrix("poisson2d:100");

    /** Polls for far longer than any cancellation takes. */
    private static boolean endless(Team team) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(30);
        while (System.nanoTime() < deadline) {
            team.poll();
        }
        return true;
    }

    /** Runs work that is cancelled at the given poll, if it gets that far, and returns the polls. */
    private static int pollsOf(Team team, int last, Supplier<?> work) {
        AtomicInteger polls = new AtomicInteger();
        Runnable check = () -> {
            if (polls.incrementAndGet() == last) {
                throw Ranks.cancelled();
            }
        };
        Throwable thrown = catchThrowable(() -> team.watching(check, work));
        assertThat(thrown).matches(t -> polls.get() == last ? t instanceof CancellationException : t == null);
        return polls.get();
    }

    private static Operator setUp(SystemMatrix system, String options) {
        return Choices.DEFAULTS.with(Fixtures.options(options)).setUpPreconditioner(system);
    }

    private static SystemMatrix system(Team team, SparseMatrix a) {
        return Normalisation.of(team, StoredMatrix.csrOf(a));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "direct",
                "cholesky",
                "ldlt",
                "lu",
                "ilut",
                "ilut order=amd",
                "ilu0",
                "ic0",
                "cif",
                "spai",
                "spai theta=0.5",
                "illu",
                "illu-mg",
                "uzawa-mg",
                "mif",
                "amg coarsening=smoothed smoother=chebyshev",
                "schwarz local=lu"
            })
    void aSetUpPollsEveryHundredRowsAndEndsAtOnce(String recipe) {
        try (Team team = new Team(1)) {
            Supplier<Operator> work = () -> setUp(system(team, GRID), "precond=" + recipe);
            int polls = pollsOf(team, -1, work);
            assertThat(polls).isGreaterThan(GRID.rows() / 100);
            assertThat(pollsOf(team, polls / 2, work)).isEqualTo(polls / 2);
        }
    }

    @Test
    void oneLargeFrontPollsInEveryPanel() {
        int n = 640;
        SparseMatrix dense = Fixtures.dense(
                IntStream.range(0, n).mapToObj(row -> Fixtures.random(n, row)).toArray(double[][]::new));
        try (Team team = new Team(1)) {
            int once = pollsOf(team, -1, () -> setUp(system(team, dense), "precond=lu matching=false"));
            // Before the front, a few dozen passes poll n / 32 times each. Its 20 panels have n / 2 rows on average.
            int before = pollsOf(
                    team,
                    -1,
                    () -> catchThrowable(() -> setUp(system(team, dense), "precond=lu matching=false max-work=1")));
            assertThat(once - before).isGreaterThan(20 * (n / 2) / 32);
        }
    }

    @ParameterizedTest
    @EnumSource(Pivoting.class)
    void aFactorisationShowsItsShareAndCanBeCancelledAnywhereAndMadeAgain(Pivoting pivoting) {
        Csr a = StoredMatrix.csrOf(Models.matrix("poisson3d:14"));
        try (Team team = new Team(1)) {
            SymbolicFactorisation.Options options =
                    new SymbolicFactorisation.Options(pivoting != Pivoting.ROWS, "auto", false);
            SymbolicFactorisation symbolic = new SymbolicFactorisation(team, a, options, (entries, work) -> {});
            FrontalFactors factors = new FrontalFactors("it", a, symbolic, pivoting, Precision.DOUBLE);
            List<Double> shares = new ArrayList<>();
            double last = team.watching(() -> shares.add(team.progress()), () -> {
                factors.factor(a);
                return team.progress();
            });
            assertThat(shares).isSorted().anyMatch(share -> share > 0.2 && share < 0.8);
            assertThat(last).isCloseTo(1, within(1e-12));
            assertThat(symbolic.work() / shares.size())
                    .as("multiply-adds between polls")
                    .isLessThan(1e6);

            PivotSummary whole = factors.pivots();
            for (int poll = shares.size(); poll > 0; poll -= 1 + shares.size() / 12) {
                assertThat(pollsOf(team, poll, () -> factors.factor(a))).isEqualTo(poll);
                assertThat(factors.factor(a).pivots()).isEqualTo(whole);
            }
        }
    }

    @Test
    void theConditionStopsAWorkerThatTheCallerWaitsFor() {
        try (Team team = new Team(2)) {
            CountDownLatch started = new CountDownLatch(1);
            Thread caller = Thread.currentThread();
            Cancellation cancellation = new Cancellation(team, Ranks.ALONE, () -> {
                assertThat(Thread.currentThread()).isSameAs(caller);
                return started.getCount() == 0;
            });
            Team.Task task = (part, parts) -> {
                if (part == 1) {
                    started.countDown();
                    throw new AssertionError("not stopped: " + endless(team.serial()));
                }
                while (started.getCount() > 0) {
                    Thread.onSpinWait();
                }
            };
            assertThatThrownBy(() -> cancellation.during(() -> cancellation.during(() -> {
                        team.run(2, task);
                        return true;
                    })))
                    .isInstanceOf(CancellationException.class);
            assertThat(team.all(100, 1_000_000, (from, to) -> from < to)).isTrue();
        }
    }

    @Test
    void anInterruptEndsASetUpAndStaysSet() {
        try (Team team = new Team(1)) {
            Thread.currentThread().interrupt();
            Throwable thrown =
                    catchThrowable(() -> new Cancellation(team, Ranks.ALONE, () -> false).during(() -> endless(team)));
            assertThat(Thread.interrupted()).isTrue();
            assertThat(thrown).isInstanceOf(CancellationException.class);
        }
    }

    @Test
    void theConditionIsAskedLateAndSeldom() {
        try (Team team = new Team(1)) {
            AtomicInteger questions = new AtomicInteger();
            Cancellation cancellation = new Cancellation(team, Ranks.ALONE, () -> questions.incrementAndGet() == 3);
            long start = System.nanoTime();
            assertThatThrownBy(() -> cancellation.during(() -> endless(team)))
                    .isInstanceOf(CancellationException.class);
            assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(TimeUnit.MILLISECONDS.toNanos(50 + 2 * 20));
        }
    }

    @Test
    void oneRankThatHasFinishedStopsTheOthersAtWork() {
        List<Throwable> thrown = ThreadRanks.run(3, link -> {
            Ranks ranks = Ranks.of(link);
            try (Team team = new Team(1)) {
                return catchThrowable(() -> new Cancellation(team, ranks, () -> link.rank() == 0)
                        .during(() -> ranks.agree(() -> link.rank() == 0 || endless(team))));
            }
        });
        assertThat(thrown).hasSize(3).allMatch(CancellationException.class::isInstance);
    }

    @ParameterizedTest
    @ValueSource(strings = {"amg", "amg coarsening=pairwise", "ilu0", "schwarz"})
    void allRanksLeaveASetUpTogetherAtAnySum(String recipe) {
        List<Integer> cancelled = ThreadRanks.run(2, link -> {
            Ranks ranks = Ranks.of(link);
            Span mine = new Span(link.rank() * 864L, (link.rank() + 1) * 864L);
            StoredRows rows = new StoredRows(
                    CheckedRows.of(ranks, ModelName.parse("poisson3d:12").rows(mine)));
            Context context = Context.of(new Team(1), note -> {});
            for (int last = 1; ; last++) {
                AtomicInteger left = new AtomicInteger(link.rank() == 1 ? last : -1);
                try {
                    ranks.watching(
                            () -> left.decrementAndGet() == 0,
                            () -> context.team()
                                    .watching(
                                            ranks::meet,
                                            () -> setUp(
                                                    Normalisation.of(context, rows.block(), rows.largest()),
                                                    "precond=" + recipe)));
                    return last - 1;
                } catch (CancellationException e) {
                    assertThat(ranks.sum(last)).isEqualTo(2.0 * last);
                }
            }
        });
        assertThat(cancelled.get(0)).isPositive().isEqualTo(cancelled.get(1));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void innerSolversAreClosedWhereverASetUpEnds(boolean saddle) {
        AtomicInteger open = new AtomicInteger();
        Recipe<PreconditionerFactory> counted = Recipe.of("counted", "", (system, settings) -> {
            open.incrementAndGet();
            return new Operator() {
                @Override
                public void apply(double[] r, double[] z) {
                    System.arraycopy(r, 0, z, 0, r.length);
                }

                @Override
                public void close() {
                    open.decrementAndGet();
                }
            };
        });
        Recipe<PreconditionerFactory> recipe = saddle
                ? Inner.set(Inner.set(Compounds.BLOCK_LU, "velocity", counted), "schur", counted)
                : Inner.set(Compounds.SCHWARZ, "local", counted);
        SparseMatrix a = Models.matrix("poisson2d:12");
        try (Team team = new Team(1)) {
            Supplier<Boolean> work = () -> {
                PreconditionerFactory.setUp(recipe, system(team, a).with(Description.splitAt(saddle ? 100 : 0)))
                        .close();
                return true;
            };
            for (int last = pollsOf(team, -1, work); last > 0; last--) {
                pollsOf(team, last, work);
                assertThat(open).as("after poll " + last).hasValue(0);
            }
        }
    }
}
