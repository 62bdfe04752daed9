package org.krylane.kernels.redblack;

import org.krylane.kernels.matrix.GridMatrix;
import org.krylane.kernels.team.Team;

/** Turns a grid matrix into the equations of the two colours. */
final class RedBlackPacking {
    private RedBlackPacking() {}

    /** Every link joins a red cell to a black one, so a symmetric matrix stores it once, at the red cell. */
    static Colour[] pack(Team team, Checkerboard board, GridMatrix a, double scale) {
        int links = a.grid().nz() > 1 ? 6 : 4;
        int stored = a.isSymmetric() ? 1 : 2;
        float[][] link = new float[links][];
        float[] centre = new float[board.length(Checkerboard.BLACK)];
        team.split(links + 1, (long) links * board.count(), (from, to) -> {
            for (int k = from; k < to; k++) {
                if (k == links) {
                    packCentre(board, a, scale, centre);
                } else {
                    link[k] = packLinks(board, a, k / 2, k % 2 == 1, -scale, stored);
                }
            }
        });
        Colour[] colours = new Colour[2];
        for (int colour = 0; colour < 2; colour++) {
            boolean borrowed = colour >= stored;
            int[] offset = new int[links];
            float[][] own = new float[links][];
            for (int k = 0; k < links; k++) {
                offset[k] = board.offset(colour, k / 2, k % 2 == 1 ? 1 : -1);
                own[k] = link[borrowed ? k ^ 1 : k];
            }
            colours[colour] = new Colour(centre, own, borrowed ? offset : new int[links], offset);
        }
        return colours;
    }

    private static float[] packLinks(
            Checkerboard board, GridMatrix a, int axis, boolean up, double factor, int colours) {
        float[] packed = new float[board.length(colours - 1)];
        double[] natural = up ? a.above()[axis] : a.below()[axis];
        for (int line = 0; line < board.lines(); line++) {
            for (int colour = 0; colour < colours; colour++) {
                board.pack(natural, up ? 0 : -a.grid().stride(axis), factor, line, colour, packed);
            }
        }
        return packed;
    }

    /** Padding and empty rows get a huge centre, which keeps their unknowns at zero. */
    private static void packCentre(Checkerboard board, GridMatrix a, double scale, float[] centre) {
        for (int line = 0; line < board.lines(); line++) {
            board.pack(a.centre(), 0, scale, line, Checkerboard.RED, centre);
            board.pack(a.centre(), 0, scale, line, Checkerboard.BLACK, centre);
        }
        for (int i = 0; i < centre.length; i++) {
            centre[i] = centre[i] == 0 ? 0x1p60f : centre[i];
        }
    }
}
