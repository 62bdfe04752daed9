package org.krylane.direct;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.krylane.kernels.dense.Arena;
import org.krylane.kernels.dense.Front;
import org.krylane.kernels.dense.Panels;
import org.krylane.kernels.dense.PartialFactorisation;
import org.krylane.kernels.dense.StripKernels;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Groups;
import org.krylane.kernels.team.Team;

/**
 * Assembles and factors the fronts of one part of a {@link Schedule}, in memory of its own. A front's rows are, in this
 * order, the pivots that its children have delayed, its own pivots, and the later rows that it reaches.
 */
final class FrontAssembly<V> {
    /** So many entries of a front take as long to assemble as one element of a streaming kernel does. */
    private static final int ENTRIES_OF_AN_ELEMENT = 2;

    private final Multifrontal<V> whole;
    private final SymbolicFactorisation symbolic;
    private final AssemblyTree tree;
    private final Team team;
    private final int part;
    private final Arena<V> factors;
    private final List<Arena<V>> stacks;
    private final PartialFactorisation<V> partial;
    private final Deque<Contribution<V>> spare = new ArrayDeque<>();
    private final AtomicInteger nextBlock = new AtomicInteger();
    private final Team.Task sumBlocks = this::sumBlocks;

    /** Each position's row in the front that is being assembled. */
    private final int[] rowOf;

    /** For each child in turn, the row in this front of each row of the child's, or -1 for its padding. */
    private int[] places = new int[64];

    private final MatrixEntries<V> entries;
    private int supernode;

    FrontAssembly(Multifrontal<V> whole, int part, Team team, Footprint footprint) {
        this.whole = whole;
        this.part = part;
        this.team = team;
        symbolic = whole.symbolic();
        tree = symbolic.tree();
        StripKernels<V> kernels = whole.kernels();
        factors = new Arena<>(kernels, footprint.factors()[part]);
        stacks = Arrays.stream(footprint.stacks()[part])
                .mapToObj(most -> new Arena<>(kernels, most))
                .toList();
        partial = new PartialFactorisation<>(kernels, team, whole.pivoting(), whole.stability());
        rowOf = new int[symbolic.size()];
        entries = new MatrixEntries<>(symbolic, whole.scaling(), rowOf);
    }

    /** Factors this part's fronts, until one of any part fails. */
    void run(Csr a) {
        factors.release(0);
        stacks.forEach(stack -> stack.release(0));
        Groups parts = symbolic.schedule().parts();
        for (int k = parts.start()[part]; k < parts.start()[part + 1] && !whole.hasFailed(); k++) {
            team.poll(k);
            supernode = parts.members()[k];
            process(a);
        }
    }

    private void process(Csr a) {
        Front<V> front = whole.front(supernode);
        int delayed = 0;
        for (int k = firstChild(); k < endChild(); k++) {
            Front<V> child = whole.front(tree.children().members()[k]);
            delayed += child.summed() - child.eliminated();
        }
        front.place(factors, delayed + tree.pivots(supernode), tree.others(supernode));
        Contribution<V> contribution =
                spare.isEmpty() ? new Contribution<>(whole.kernels(), front.sides()) : spare.pop();
        contribution.place(stacks.get(symbolic.stackOf(supernode)), tree.others(supernode));
        whole.setContribution(supernode, contribution);
        numberRows(front, delayed);
        placeChildren(front);
        sumChildren(front);
        entries.addTo(front, supernode, a, whole.complex());
        releaseChildren();
        partial.factor(front);
        for (int side = 0; side < front.sides(); side++) {
            partial.subtractFrom(front, side, contribution.side(side));
        }
        whole.finish(supernode);
        if (tree.parent()[supernode] < 0) {
            spare.push(contribution);
        }
    }

    private int firstChild() {
        return tree.children().start()[supernode];
    }

    private int endChild() {
        return tree.children().start()[supernode + 1];
    }

    private void numberRows(Front<V> front, int delayed) {
        for (int position = tree.first()[supernode], row = delayed; row < front.summed(); position++, row++) {
            rowOf[position] = row;
            front.ids(0)[row] = position;
            front.ids(1)[row] = position;
        }
        Groups rows = tree.rows();
        for (int k = rows.start()[supernode], row = front.border(); k < rows.start()[supernode + 1]; k++) {
            rowOf[rows.members()[k]] = row++;
        }
    }

    private void placeChildren(Front<V> front) {
        Groups rows = tree.rows();
        for (int k = firstChild(), at = 0, delayed = 0; k < endChild(); k++) {
            int s = tree.children().members()[k];
            Front<V> child = whole.front(s);
            if (places.length < at + child.border() + tree.others(s)) {
                places = Arrays.copyOf(places, 2 * (at + child.border() + tree.others(s)));
            }
            for (int row = child.eliminated(); row < child.summed(); row++) {
                front.ids(0)[delayed] = child.ids(0)[row];
                front.ids(1)[delayed] = child.ids(1)[row];
                places[at + row] = delayed++;
            }
            Arrays.fill(places, at + child.summed(), at + child.border(), -1);
            at += child.border();
            for (int m = rows.start()[s]; m < rows.start()[s + 1]; m++) {
                places[at++] = rowOf[rows.members()[m]];
            }
        }
    }

    private void sumChildren(Front<V> front) {
        long rows = front.side(0).rows();
        int parts = team.partsFor(
                rows * rows / 2 / ENTRIES_OF_AN_ELEMENT, blocksOf(front.summed()) + blocksOf(tree.others(supernode)));
        nextBlock.set(0);
        if (parts == 1) {
            sumBlocks(0, 1);
        } else {
            team.run(parts, sumBlocks);
        }
    }

    private static int blocksOf(int columns) {
        return Math.ceilDiv(columns, Panels.BLOCK);
    }

    /** Takes blocks of columns one by one. Each is cleared and gets all the children's entries while it is in cache. */
    private void sumBlocks(int unused, int parts) {
        Front<V> front = whole.front(supernode);
        int summed = blocksOf(front.summed());
        int all = summed + blocksOf(tree.others(supernode));
        for (int block = 0; (block = parts == 1 ? block : nextBlock.getAndIncrement()) < all; block++) {
            for (int side = 0; side < front.sides(); side++) {
                if (block < summed) {
                    sumBlock(side, front.side(side), block * Panels.BLOCK, 0);
                } else {
                    sumBlock(
                            side,
                            whole.contribution(supernode).side(side),
                            (block - summed) * Panels.BLOCK,
                            front.border());
                }
            }
        }
    }

    /** {@code origin} is the row of the front at which the target begins. */
    private void sumBlock(int side, Panels<V> target, int column, int origin) {
        target.zeroBlock(column);
        int low = origin + column;
        int high = origin + target.blockEnd(column);
        for (int k = firstChild(), at = 0; k < endChild(); k++) {
            int s = tree.children().members()[k];
            Front<V> child = whole.front(s);
            int border = at + child.border();
            int end = border + tree.others(s);
            if (origin == 0 && child.eliminated() < child.summed()) {
                int from = firstFrom(low, at + child.eliminated(), at + child.summed());
                int to = firstFrom(high, from, at + child.summed());
                target.extendAdd(child.side(side), from - at, to - at, places, at, end, origin);
            }
            int from = firstFrom(low, border, end);
            target.extendAdd(
                    whole.contribution(s).side(side),
                    from - border,
                    firstFrom(high, from, end) - border,
                    places,
                    border,
                    end,
                    origin);
            at = end;
        }
    }

    /** The first of some ascending places that is at least a row. */
    private int firstFrom(int row, int from, int to) {
        if (from == to || places[from] >= row) {
            return from;
        }
        if (places[to - 1] < row) {
            return to;
        }
        int found = Arrays.binarySearch(places, from, to, row);
        return found < 0 ? ~found : found;
    }

    private void releaseChildren() {
        for (int k = endChild() - 1; k >= firstChild(); k--) {
            int child = tree.children().members()[k];
            if (symbolic.schedule().owner()[child] == part) {
                whole.contribution(child).release(stacks.get(symbolic.stackOf(child)));
                spare.push(whole.contribution(child));
            }
        }
    }
}
