package org.krylane.direct;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.dense.Arena;
import org.krylane.kernels.dense.Front;
import org.krylane.kernels.dense.FrontInverse;
import org.krylane.kernels.dense.Panels;
import org.krylane.kernels.dense.StripKernels;
import org.krylane.kernels.dense.Strips;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.kernels.matrix.Groups;
import org.krylane.kernels.team.Team;

/**
 * Selected inversion with multifrontal factors in doubles. It goes from the root to the leaves. Each front gets the
 * transposed inverse on its later rows from its parent, lets {@link FrontInverse} add that on its pivots, and hands on
 * what its children need. That takes twice the multiply-adds of the factorisation.
 */
final class TreeInverse {
    private static final StripKernels<double[]> KERNELS = Strips.DOUBLES;

    private final Multifrontal<double[]> factors;
    private final SymbolicFactorisation symbolic;
    private final AssemblyTree tree;
    private final Csr wanted;
    private final int[] positionOfRow;

    /** The row of each wanted entry, and the entries that each front holds. */
    private final int[] rowOfEntry;

    private final Groups entries;
    private final List<@Nullable Square> squares;

    /** A front's part of the inverse, and the state of its stack before that was made. */
    private record Square(List<Panels<double[]>> sides, int order, long mark) {}

    private TreeInverse(Multifrontal<double[]> factors, Csr wanted) {
        this.factors = factors;
        this.wanted = wanted;
        symbolic = factors.symbolic();
        tree = symbolic.tree();
        positionOfRow = CsrAlgebra.positions(symbolic.original(0), symbolic.size());
        int[] supernodeOf = new int[symbolic.size()];
        for (int s = 0; s < tree.size(); s++) {
            Arrays.fill(supernodeOf, tree.first()[s], tree.first()[s + 1], s);
        }
        rowOfEntry = new int[wanted.nonzeros()];
        int[] frontOf = new int[wanted.nonzeros()];
        int[] positionOfColumn = symbolic.positionOfColumn();
        for (int row = 0; row < wanted.rows(); row++) {
            for (int k = wanted.start()[row]; k < wanted.start()[row + 1]; k++) {
                rowOfEntry[k] = positionOfRow[row];
                frontOf[k] = supernodeOf[Math.min(positionOfRow[row], positionOfColumn[wanted.index()[k]])];
            }
        }
        entries = Groups.of(frontOf, tree.size());
        squares = new ArrayList<@Nullable Square>(Collections.nCopies(tree.size(), null));
    }

    /** As {@link SparseFactors#invert}, for a pattern within that of the fronts. */
    static double write(Multifrontal<double[]> factors, Csr wanted) {
        TreeInverse inverse = new TreeInverse(factors, wanted);
        Team team = factors.symbolic().team();
        int top = factors.symbolic().schedule().top();
        double[] least = new double[top + 1];
        least[top] = inverse.new Part(top, team).run();
        if (top > 0) {
            team.run(top, (part, count) -> least[part] = inverse.new Part(part, team.serial()).run());
        }
        return Arrays.stream(least).min().orElseThrow();
    }

    /** The fronts of one part of the {@link Schedule}. */
    private final class Part {
        private final int part;
        private final Team team;
        private final FrontInverse inverse;
        private final List<Arena<double[]>> stacks;

        /** Each position's row in the present square, on side 0, and its column. */
        private final int[][] placeOf = new int[symbolic.sides()][symbolic.size()];

        private int[][] places = new int[symbolic.sides()][0];

        Part(int part, Team team) {
            this.part = part;
            this.team = team;
            inverse = new FrontInverse(team);
            long largest = Arrays.stream(symbolic.schedule().parts().membersOf(part))
                    .mapToLong(s -> Panels.entries(KERNELS.height(), false, orderOf(s), orderOf(s)))
                    .max()
                    .orElse(0);
            stacks = List.of(new Arena<>(KERNELS, 4 * largest), new Arena<>(KERNELS, 4 * largest));
        }

        double run() {
            double least = 1;
            Groups parts = symbolic.schedule().parts();
            for (int k = parts.start()[part + 1] - 1; k >= parts.start()[part]; k--) {
                team.poll(k);
                int s = parts.members()[k];
                Square square = tree.parent()[s] < 0 ? make(s) : Objects.requireNonNull(squares.set(s, null));
                least = Math.min(least, inverse.invert(factors.front(s), square.sides, square.order));
                number(s);
                read(s, square.sides.getFirst());
                for (int m = tree.children().start()[s]; m < tree.children().start()[s + 1]; m++) {
                    handOn(square, tree.children().members()[m]);
                }
                if (square.mark >= 0) {
                    stacks.get(symbolic.stackOf(s)).release(square.mark);
                }
            }
            return least;
        }

        private int orderOf(int s) {
            Front<double[]> front = factors.front(s);
            return FrontInverse.firstOfRest(front) + front.summed() - front.eliminated() + tree.others(s);
        }

        /** A square of zeros. One for another part has memory of its own. */
        private Square make(int s) {
            int order = Panels.pad(orderOf(s), KERNELS.height());
            boolean own = symbolic.schedule().owner()[s] == part;
            Arena<double[]> stack = own ? stacks.get(symbolic.stackOf(s)) : new Arena<>(KERNELS, 0);
            long mark = own ? stack.mark() : -1;
            List<Panels<double[]>> sides = new ArrayList<>(symbolic.sides());
            while (sides.size() < symbolic.sides()) {
                sides.add(new Panels<>(KERNELS, false).place(stack, order, order));
                for (int column = 0; column < order; column += Panels.BLOCK) {
                    sides.getLast().zeroBlock(column);
                }
            }
            return new Square(sides, orderOf(s), mark);
        }

        private void number(int s) {
            Front<double[]> front = factors.front(s);
            int gap = FrontInverse.firstOfRest(front) - front.eliminated();
            for (int side = 0; side < placeOf.length; side++) {
                for (int k = 0; k < front.summed(); k++) {
                    placeOf[side][front.ids(side)[k]] = k < front.eliminated() ? k : k + gap;
                }
                for (int k = 0; k < tree.others(s); k++) {
                    placeOf[side][tree.rows().members()[tree.rows().start()[s] + k]] = front.summed() + gap + k;
                }
            }
        }

        private void read(int s, Panels<double[]> g) {
            double[] rowScale = factors.scaling().factors(0);
            double[] columnScale = factors.scaling().factors(1);
            int[] columnOf = placeOf[placeOf.length - 1];
            for (int m = entries.start()[s]; m < entries.start()[s + 1]; m++) {
                int k = entries.members()[m];
                int row = rowOfEntry[k];
                int column = symbolic.positionOfColumn()[wanted.index()[k]];
                wanted.value()[k] = rowScale[row] * g.get(placeOf[0][row], columnOf[column]) * columnScale[column];
            }
        }

        private void handOn(Square parent, int child) {
            Front<double[]> front = factors.front(child);
            int delayed = front.summed() - front.eliminated();
            int count = delayed + tree.others(child);
            places = places[0].length < count ? new int[places.length][2 * count] : places;
            for (int side = 0; side < places.length; side++) {
                for (int k = 0, other = tree.rows().start()[child] - delayed; k < count; k++, other++) {
                    places[side][k] = placeOf[side][
                            k < delayed
                                    ? front.ids(side)[front.eliminated() + k]
                                    : tree.rows().members()[other]];
                }
            }
            Square square = make(child);
            for (int side = 0; side < places.length; side++) {
                square.sides
                        .get(side)
                        .take(
                                parent.sides.get(side),
                                places[side],
                                places[places.length - 1 - side],
                                count,
                                FrontInverse.firstOfRest(front));
            }
            squares.set(child, square);
        }
    }
}
