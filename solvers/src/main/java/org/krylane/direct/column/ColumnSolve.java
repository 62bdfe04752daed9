package org.krylane.direct.column;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.team.Team;
import org.krylane.operator.Lazy;

/** Solves with {@link ColumnFactors}, by the {@link Sweeps} that suit the right-hand sides. */
public final class ColumnSolve {
    /** Fewer vectors than this do not repay being moved into lanes. */
    private static final int FEWEST_FOR_LANES = 3;

    /** Vectors that are solved for together. It is fixed, so that the bits do not depend on the threads. */
    private static final int BATCH = 32;

    private final ColumnFactors factors;
    private final Team team;
    private final Fronts fronts;
    private final Job plain;
    private final Supplier<Job> sparse;
    private final Supplier<Job> blocks;
    private final List<Sweeps> lanes = new ArrayList<>();
    private @Nullable Job several;

    /** Solves with a remainder, in place. */
    @FunctionalInterface
    public interface Fronts {
        void solve(int remainder, double[][] vectors, boolean transposed);
    }

    public ColumnSolve(ColumnFactors factors, Team team, Fronts fronts) {
        this.factors = factors;
        this.team = team;
        this.fronts = fronts;
        plain = new Job(List.of(new PlainSweeps(factors, true)), 1);
        blocks = factors.stages() == 1
                ? () -> plain
                : Lazy.of(() -> new Job(List.of(new PlainSweeps(factors, false)), 1));
        sparse = Lazy.of(() -> new Job(List.of(new SparseSweeps(factors)), 1));
    }

    /** x = A^-1 b, or the same for the transpose. The two may be one array. */
    public void solve(double[] b, double[] x, boolean transposed) {
        plain.solve(b, x, transposed);
    }

    /** Solves with the {@link ColumnFactors#diagonalBlocks} alone. */
    public void solveBlocks(double[] b, double[] x) {
        blocks.get().solve(b, x, false);
    }

    /**
     * As {@link #solve(double[], double[], boolean)}, for a b that is mostly zeros. The first call takes as long as
     * several solves.
     */
    public void solveSparse(double[] b, double[] x, boolean transposed) {
        sparse.get().solve(b, x, transposed);
    }

    /** The same for many vectors, which share each pass over the factors, and are shared among the threads. */
    public void solve(double[][] b, double[][] x, boolean transposed) {
        boolean fits = (long) factors.size() * LaneSweeps.LANES < Integer.MAX_VALUE;
        for (int from = 0, count; from < b.length; from += count) {
            count = b.length - from < FEWEST_FOR_LANES || !fits ? 1 : Math.min(BATCH, b.length - from);
            Job job = count == 1 ? plain : inLanes(count);
            System.arraycopy(b, from, job.b, 0, count);
            System.arraycopy(x, from, job.x, 0, count);
            job.solve(transposed);
        }
    }

    private Job inLanes(int count) {
        if (several == null || several.b.length != count) {
            int groups = Math.ceilDiv(count, LaneSweeps.LANES);
            while (lanes.size() < groups) {
                lanes.add(new LaneSweeps(factors));
            }
            several = new Job(List.copyOf(lanes.subList(0, groups)), count);
        }
        return several;
    }

    /** A solve for a number of vectors. Their groups sweep side by side, and meet at each remainder. */
    private final class Job implements Team.Task {
        final double[][] b;
        final double[][] x;
        private final List<Sweeps> groups;
        private final double[][][] ofRemainders;
        private boolean transposed;

        /** The remainders that have been solved with. */
        private int passed;

        Job(List<Sweeps> groups, int count) {
            this.groups = groups;
            b = new double[count][];
            x = new double[count][];
            ofRemainders = new double[factors.remainders.size()][][];
            for (int r = 0; r < ofRemainders.length; r++) {
                ofRemainders[r] = new double[count][factors.remainders.get(r).rows().length];
            }
        }

        void solve(double[] oneB, double[] oneX, boolean transposedSystem) {
            b[0] = oneB;
            x[0] = oneX;
            solve(transposedSystem);
        }

        void solve(boolean transposedSystem) {
            transposed = transposedSystem;
            int parts = team.partsFor(factors.entries() * groups.size() / (ofRemainders.length + 1), groups.size());
            for (passed = 0; passed <= ofRemainders.length; passed++) {
                if (parts == 1) {
                    run(0, 1);
                } else {
                    team.run(parts, this);
                }
                if (passed < ofRemainders.length) {
                    fronts.solve(inTurn(passed), ofRemainders[inTurn(passed)], transposed);
                }
            }
        }

        private int inTurn(int turn) {
            return transposed ? ofRemainders.length - 1 - turn : turn;
        }

        /** Goes from the last remainder to the next. */
        @Override
        public void run(int part, int parts) {
            for (int group = part; group < groups.size(); group += parts) {
                Sweeps sweeps = groups.get(group);
                int first = group * sweeps.width;
                sweeps.transposed = transposed;
                if (passed == 0) {
                    sweeps.load(b, first);
                } else {
                    sweeps.scatter(factors.remainders.get(inTurn(passed - 1)), ofRemainders[inTurn(passed - 1)], first);
                }
                sweeps.run(sweepsBefore(passed - 1), sweepsBefore(passed));
                if (passed == ofRemainders.length) {
                    sweeps.store(x, first);
                } else {
                    sweeps.gather(factors.remainders.get(inTurn(passed)), ofRemainders[inTurn(passed)], first);
                }
            }
        }

        private int sweepsBefore(int turn) {
            if (turn < 0 || turn == ofRemainders.length) {
                return turn < 0 ? 0 : 2 * factors.stages();
            }
            int stage = factors.remainders.get(inTurn(turn)).stage();
            return 2 * (transposed ? factors.stages() - 1 - stage : stage) + 1;
        }
    }
}
