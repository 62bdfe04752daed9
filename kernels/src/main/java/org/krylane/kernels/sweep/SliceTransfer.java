package org.krylane.kernels.sweep;

import java.util.Arrays;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;

/** A prolongation and its transpose in {@link Slices}, between a {@link SliceSmoother} and the vectors under it. */
public final class SliceTransfer {
    /** The rows of the restriction are sorted by length among so many neighbours. */
    private static final int WINDOW = 512;

    private final SliceSmoother fine;
    private final SliceVectors coarse;

    /** Both negated, since the kernels subtract. */
    private final Slices prolongation;

    private final Slices restriction;

    /** The coarse place of each of the restriction's rows. */
    private final int[] target;

    private final float[] sums;
    private final Team.Task restrict = this::restrict;
    private final Team.Task prolong = this::prolong;

    /** {@code r} is the transpose of {@code p}. */
    public SliceTransfer(SliceSmoother fine, Csr p, Csr r, SliceVectors coarse) {
        this.fine = fine;
        this.coarse = coarse;
        prolongation = slice(p, fine.a.inversePivot.length, fine.a.place, coarse.place);
        int[] window = new int[r.rows()];
        int[] length = new int[r.rows()];
        Arrays.setAll(window, row -> row / WINDOW);
        Arrays.setAll(length, row -> r.length(row) / 2);
        int[] rows = Lanes.arrange(window, Math.ceilDiv(r.rows(), WINDOW), length, Slices.WIDTH);
        int[] place = new int[r.rows()];
        for (int at = rows.length - 1; at >= 0; at--) {
            place[rows[at]] = at;
        }
        restriction = slice(r, rows.length, place, fine.a.place);
        target = new int[rows.length];
        Arrays.setAll(target, at -> place[rows[at]] == at ? coarse.place[rows[at]] : 0);
        sums = new float[coarse.vectors * rows.length];
    }

    /** The same transfer between other vectors in the same orders. */
    public SliceTransfer(SliceTransfer other, SliceSmoother fine, SliceVectors coarse) {
        this.fine = fine;
        this.coarse = coarse;
        prolongation = other.prolongation;
        restriction = other.restriction;
        target = other.target;
        sums = new float[coarse.vectors * target.length];
    }

    private static Slices slice(Csr a, int places, int[] placeOfRow, int[] placeOfColumn) {
        int[] length = new int[places];
        for (int row = 0; row < a.rows(); row++) {
            length[placeOfRow[row]] = a.length(row);
        }
        Slices slices = Slices.of(length, 0, false);
        for (int row = 0; row < a.rows(); row++) {
            for (int k = a.start()[row], at = slices.entryOf(placeOfRow[row]);
                    k != a.start()[row + 1];
                    k++, at += Slices.WIDTH) {
                slices.index()[at] = placeOfColumn[a.index()[k]];
                slices.value()[at] = (float) -a.value()[k];
            }
        }
        return slices;
    }

    /** Makes R times the fine residual the coarse right-hand side. */
    public void restrict() {
        coarse.team.run(
                coarse.team.partsFor((long) coarse.vectors * restriction.value().length, restriction.count()),
                restrict);
    }

    private void restrict(int part, int parts) {
        int from = Team.share(restriction.count(), part, parts);
        int to = Team.share(restriction.count(), part + 1, parts);
        int vectors = coarse.vectors;
        Arrays.fill(sums, vectors * Slices.WIDTH * from, vectors * Slices.WIDTH * to, 0);
        coarse.run(restriction, from, to, sums, fine.r, null, sums);
        for (int at = Slices.WIDTH * from; at < Slices.WIDTH * to; at++) {
            if (vectors == 1) {
                coarse.b[target[at]] = sums[at];
            } else {
                System.arraycopy(sums, vectors * at, coarse.b, vectors * target[at], vectors);
            }
        }
    }

    /** Adds P times the coarse iterate to the fine one. */
    public void prolong() {
        coarse.team.run(
                coarse.team.partsFor((long) coarse.vectors * prolongation.value().length, prolongation.count()),
                prolong);
    }

    private void prolong(int part, int parts) {
        float[] x = fine.vectors().x;
        coarse.run(
                prolongation,
                Team.share(prolongation.count(), part, parts),
                Team.share(prolongation.count(), part + 1, parts),
                x,
                coarse.x,
                null,
                x);
    }
}
