package org.krylane.complex;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.krylane.ComplexMatrix;

/** A matrix of Gaussian integers in units that are powers of two, so that a right-hand side is exact. */
final class RandomSystem {
    final Symmetry symmetry;
    final int n;
    final double[][] integers;
    final double[] rowUnits;
    final double[] columnUnits;
    final ComplexMatrix a;
    final DenseOracle oracle;
    private final SplittableRandom random;

    enum Symmetry {
        GENERAL,
        SYMMETRIC,
        HERMITIAN
    }

    enum Form {
        PLAIN,
        TRANSPOSED,
        CONJUGATE_TRANSPOSED
    }

    /** A right-hand side, its answer, and the units of that. */
    record Load(double[] b, double[] x, double[] units) {
        double error(double[] answer) {
            return IntStream.range(0, x.length)
                            .mapToDouble(i -> Math.abs(answer[i] - x[i]) * units[i / 2])
                            .max()
                            .orElse(0)
                    / 9;
        }
    }

    /** Systems of one seed and of different draws share their pattern, their symmetry and their units. */
    RandomSystem(long seed, int draw) {
        SplittableRandom shape = new SplittableRandom(seed);
        random = new SplittableRandom(31 * seed + draw + 1);
        symmetry = Symmetry.values()[shape.nextInt(3)];
        n = shape.nextInt(40) == 0
                ? shape.nextInt(190, 420)
                : shape.nextInt(4) == 0 ? shape.nextInt(60, 130) : shape.nextInt(1, 30);
        boolean[][] stored = pattern(shape);
        integers = new double[n][2 * n];
        fill(stored, shape.nextInt(6), shape.nextInt(6));
        int spread = shape.nextBoolean() ? 0 : shape.nextInt(1, 40);
        double overall = Math.scalb(1.0, shape.nextInt(8) == 0 ? shape.nextInt(-150, 150) : 0);
        rowUnits = shape.ints(n, -spread, spread + 1)
                .mapToDouble(k -> Math.scalb(overall, k))
                .toArray();
        columnUnits = symmetry != Symmetry.GENERAL
                ? rowUnits
                : shape.ints(n, -spread, spread + 1)
                        .mapToDouble(k -> Math.scalb(overall, k))
                        .toArray();
        ComplexMatrix.Builder builder = ComplexMatrix.builder(n, n);
        for (int i = 0; i < n * n; i++) {
            double unit = rowUnits[i / n] * columnUnits[i % n];
            if (stored[i / n][i % n]) {
                builder.add(i / n, i % n, unit * integers[i / n][i % n * 2], unit * integers[i / n][i % n * 2 + 1]);
            }
        }
        a = builder.build();
        oracle = new DenseOracle(integers);
    }

    private boolean[][] pattern(SplittableRandom shape) {
        boolean[][] stored = new boolean[n][n];
        double density = shape.nextInt(5) == 0 ? 0.6 : shape.nextDouble(0.5, 4) / n;
        int band = shape.nextInt(3);
        boolean triangular = symmetry == Symmetry.GENERAL && shape.nextInt(5) == 0;
        for (int i = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                stored[i][j] = i - j <= band || shape.nextDouble() < density;
                stored[j][i] |= symmetry != Symmetry.GENERAL
                        ? stored[i][j]
                        : !triangular && (i - j <= band || shape.nextDouble() < density);
            }
        }
        return stored;
    }

    /** Diagonals are dominant, zero, balanced so that the rows add up to nothing, or random. Parts may be missing. */
    private void fill(boolean[][] stored, int diagonal, int parts) {
        double mirror = symmetry == Symmetry.HERMITIAN ? -1 : 1;
        for (int at = 0; at < n * n; at++) {
            int i = at / n;
            int j = at % n;
            boolean mirrored = symmetry != Symmetry.GENERAL && j < i;
            if (stored[i][j]) {
                integers[i][2 * j] = mirrored ? integers[j][2 * i] : parts == 0 ? 0 : random.nextInt(-9, 10);
                integers[i][2 * j + 1] =
                        mirrored ? mirror * integers[j][2 * i + 1] : parts == 1 ? 0 : random.nextInt(-9, 10);
            }
        }
        for (int i = 0; i < n; i++) {
            setDiagonal(integers[i], i, diagonal);
        }
    }

    private void setDiagonal(double[] row, int i, int kind) {
        for (int part = 0; part < 2 && kind < 4; part++) {
            int own = part;
            row[2 * i + part] = 0;
            row[2 * i + part] = switch (kind) {
                case 0, 1 ->
                    part == kind || symmetry == Symmetry.HERMITIAN
                            ? 1 + Arrays.stream(row).map(Math::abs).sum()
                            : 0;
                case 2 ->
                    -IntStream.range(0, n).mapToDouble(j -> row[2 * j + own]).sum();
                default -> 0;
            };
        }
        row[2 * i + 1] = symmetry == Symmetry.HERMITIAN ? 0 : row[2 * i + 1];
    }

    Load load(Form form) {
        double[] x = random.ints(2L * n, -9, 10).asDoubleStream().toArray();
        if (random.nextInt(4) == 0) {
            IntStream.range(0, n).forEach(i -> x[2 * i + 1] = 0);
        }
        double[] b = new double[2 * n];
        double[] ofB = form == Form.PLAIN ? rowUnits : columnUnits;
        double[] ofX = form == Form.PLAIN ? columnUnits : rowUnits;
        for (int at = 0; at < n * n; at++) {
            int i = at / n;
            int j = at % n;
            double re = form == Form.PLAIN ? integers[i][2 * j] : integers[j][2 * i];
            double im = form == Form.PLAIN
                    ? integers[i][2 * j + 1]
                    : (form == Form.TRANSPOSED ? 1 : -1) * integers[j][2 * i + 1];
            b[2 * i] += ofB[i] * (re * x[2 * j] - im * x[2 * j + 1]);
            b[2 * i + 1] += ofB[i] * (re * x[2 * j + 1] + im * x[2 * j]);
        }
        Arrays.setAll(x, i -> x[i] / ofX[i / 2]);
        return new Load(b, x, ofX);
    }

    /** A right-hand side that a singular matrix cannot reach, or null if the draw has not given one. */
    double[] outOfReach() {
        double[] b = random.ints(2L * n, -9, 10).asDoubleStream().toArray();
        double[][] bordered = new double[n][];
        Arrays.setAll(bordered, i -> Arrays.copyOf(integers[i], 2 * n + 2));
        IntStream.range(0, 2 * n).forEach(i -> bordered[i / 2][2 * n + i % 2] = b[i]);
        Arrays.setAll(b, i -> b[i] * rowUnits[i / 2]);
        return DenseOracle.hasDependentRows(bordered) ? null : b;
    }
}
