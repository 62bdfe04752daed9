package org.krylane.differential;

/**
 * The rank of a matrix of doubles, with no rounding. Every double is an integer times a power of two, so it has an
 * image modulo a prime. The rank there is never too high, and is too low about once in 2e9 matrices.
 */
final class ExactRank {
    private static final long PRIME = 2_147_483_629L;

    private ExactRank() {}

    static int of(double[][] a) {
        int n = a.length;
        long[][] m = new long[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                m[i][j] = a[i][j] == 0 ? 0 : image(a[i][j]);
            }
        }
        int rank = 0;
        for (int j = 0; j < n; j++) {
            int row = rank;
            while (row < n && m[row][j] == 0) {
                row++;
            }
            if (row < n) {
                long[] pivotRow = m[row];
                m[row] = m[rank];
                m[rank++] = pivotRow;
                eliminate(m, rank, j);
            }
        }
        return rank;
    }

    private static void eliminate(long[][] m, int firstRow, int column) {
        long[] pivotRow = m[firstRow - 1];
        long inverse = power(pivotRow[column], PRIME - 2);
        for (int i = firstRow; i < m.length; i++) {
            if (m[i][column] != 0) {
                long factor = PRIME - m[i][column] * inverse % PRIME;
                for (int j = column; j < m.length; j++) {
                    m[i][j] = (m[i][j] + factor * pivotRow[j]) % PRIME;
                }
            }
        }
    }

    /** Returns the image of 2^1100 times the value. That common factor makes every double an integer. */
    private static long image(double value) {
        int exponent = Math.getExponent(value) - 52;
        long digits = (long) Math.scalb(value, -exponent);
        return Math.floorMod(digits, PRIME) * power(2, exponent + 1100) % PRIME;
    }

    private static long power(long base, long exponent) {
        long result = 1;
        long square = base;
        for (long rest = exponent; rest > 0; rest >>= 1) {
            result = (rest & 1) == 0 ? result : result * square % PRIME;
            square = square * square % PRIME;
        }
        return result;
    }
}
