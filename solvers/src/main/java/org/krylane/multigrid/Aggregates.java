package org.krylane.multigrid;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Groups;
import org.krylane.kernels.team.Blocks;
import org.krylane.kernels.team.Team;
import org.krylane.ranks.RowBlock;

/** Unknowns gathered into sets that each become one coarse unknown. Some may be in none, marked -1. */
public final class Aggregates {
    private final int[] aggregateOf;
    private final Groups groups;

    public Aggregates(int[] aggregateOf, int count) {
        this.aggregateOf = aggregateOf;
        groups = Groups.of(aggregateOf, count);
    }

    /** Runs of so many consecutive unknowns. */
    static Aggregates consecutive(int unknowns, int length) {
        return new Aggregates(
                IntStream.range(0, unknowns).map(i -> i / length).toArray(), Math.ceilDiv(unknowns, length));
    }

    public int count() {
        return groups.count();
    }

    public int[] aggregateOf() {
        return aggregateOf;
    }

    /** P' A P for the piecewise constant P: each coarse entry is the sum of a block of fine ones. */
    public Csr galerkin(Team team, Csr a) {
        long expected = 2L * a.nonzeros() * count() / Math.max(1, a.rows());
        int[] start = a.start();
        int[] index = a.index();
        double[] value = a.value();
        return Csr.assemble(team, count(), count(), expected, (aggregate, sum) -> {
            double inside = 0;
            for (int m = groups.start()[aggregate]; m < groups.start()[aggregate + 1]; m++) {
                int row = groups.members()[m];
                for (int k = start[row]; k < start[row + 1]; k++) {
                    int other = aggregateOf[index[k]];
                    if (other == aggregate) {
                        inside += value[k];
                    } else if (other >= 0 && value[k] != 0) {
                        sum.add(other, value[k]);
                    }
                }
            }
            sum.add(aggregate, inside);
        });
    }

    /** The same across ranks, each of which has aggregated its own rows. */
    RowBlock galerkin(Team team, RowBlock block) {
        long[] firsts = block.ranks().firsts(count());
        long first = firsts[block.ranks().rank()];
        double[] target = block.halo().fetch(row -> aggregateOf[row] < 0 ? -1 : (double) (first + aggregateOf[row]));
        long[] ghosts = RowBlock.distinct(Arrays.stream(target)
                .filter(j -> j >= 0)
                .mapToLong(j -> (long) j)
                .toArray());
        Csr remote = block.remote();
        Csr coarseRemote = Csr.assemble(team, count(), ghosts.length, remote.nonzeros(), (aggregate, sum) -> {
            for (int m = groups.start()[aggregate]; m < groups.start()[aggregate + 1]; m++) {
                int row = groups.members()[m];
                for (int k = remote.start()[row]; k < remote.start()[row + 1]; k++) {
                    int ghost = Arrays.binarySearch(ghosts, (long) target[remote.index()[k]]);
                    if (ghost >= 0) {
                        sum.add(ghost, remote.value()[k]);
                    }
                }
            }
        });
        return RowBlock.of(block.ranks(), firsts, galerkin(team, block.own()), coarseRemote, ghosts);
    }

    /** The sum of a vector over each aggregate. */
    public double[] sum(double[] fine) {
        double[] coarse = new double[count()];
        new Sums(Team.SERIAL).restrict(fine, coarse);
        return coarse;
    }

    Transfer transfer(Team team) {
        return new Sums(team);
    }

    /** Restriction by sums and prolongation by copies. */
    private final class Sums implements Transfer {
        private final Blocks coarseBlocks;
        private final Blocks fineBlocks;
        private double[] fine = {};
        private double[] coarse = {};
        private final Team.RangeTask restrict = this::restrict;
        private final Team.RangeTask prolong = this::prolong;

        Sums(Team team) {
            coarseBlocks = Blocks.balanced(team, groups.start());
            fineBlocks = Blocks.uniform(team, aggregateOf.length, 2);
        }

        @Override
        public void restrict(double[] fine, double[] coarse) {
            this.fine = fine;
            this.coarse = coarse;
            coarseBlocks.run(restrict);
        }

        private void restrict(int from, int to) {
            int[] start = groups.start();
            int[] members = groups.members();
            for (int aggregate = from, k = start[from]; aggregate < to; aggregate++) {
                double sum = 0;
                for (int end = start[aggregate + 1]; k != end; k++) {
                    sum += fine[members[k]];
                }
                coarse[aggregate] = sum;
            }
        }

        @Override
        public void prolong(double[] coarse, double[] fine) {
            this.fine = fine;
            this.coarse = coarse;
            fineBlocks.run(prolong);
        }

        private void prolong(int from, int to) {
            for (int i = from; i < to; i++) {
                fine[i] += aggregateOf[i] < 0 ? 0 : coarse[aggregateOf[i]];
            }
        }
    }
}
