package org.krylane.kernels.sweep;

import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.team.Team;

/**
 * An order for Gauss-Seidel: subdomain by subdomain, block by block, and within a block by colours.
 *
 * @param rows the most rows of a block
 * @param keepOrder whether neighbours are to be relaxed in the order of their numbers
 */
record Colouring(Team team, Subdomains subdomains, int rows, boolean keepOrder) {
    int blocksIn(int subdomain) {
        return Math.ceilDiv(subdomains.first(subdomain + 1) - subdomains.first(subdomain), rows);
    }

    /** The first row of a block, or for their count the end of the last. */
    int first(int subdomain, int block) {
        int low = subdomains.first(subdomain);
        return low + Team.share(subdomains.first(subdomain + 1) - low, block, blocksIn(subdomain));
    }

    /** For each row, a number that is lower if a forward sweep reaches it sooner: its block's place plus its colour. */
    int[] turns(Csr a) {
        int[] turn = new int[a.rows()];
        int[] starts = subdomains.turns();
        subdomains.forEach(s -> {
            for (int k = 0; k < blocksIn(s); k++) {
                team.poll();
                paint(a, first(s, k), first(s, k + 1), starts[s] + first(s, k) - first(s, 0), turn);
            }
        });
        return turn;
    }

    /** A row takes the first colour that no earlier neighbour has, or to keep the order, the first after all theirs. */
    private void paint(Csr a, int from, int to, int firstTurn, int[] turn) {
        int[] takenFor = new int[to - from + 1];
        for (int row = from; row < to; row++) {
            int colour = 0;
            for (int k = a.start()[row], end = a.start()[row + 1]; k != end && a.index()[k] < row; k++) {
                if (a.index()[k] >= from) {
                    int taken = turn[a.index()[k]] - firstTurn;
                    takenFor[taken] = row + 1;
                    colour = keepOrder ? Math.max(colour, taken) : 0;
                }
            }
            while (takenFor[colour] == row + 1) {
                colour++;
            }
            turn[row] = firstTurn + colour;
        }
    }
}
