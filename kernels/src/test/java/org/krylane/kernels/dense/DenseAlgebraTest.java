package org.krylane.kernels.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.krylane.kernels.team.Team;

/** The vector kernels and their twins, in both precisions, against sums that are written out. */
class DenseAlgebraTest {
    static Stream<StripKernels<?>> kernels() {
        return Stream.of(
                Strips.DOUBLES,
                Strips.FLOATS,
                new DoubleStrips(Strips.DOUBLES.height()),
                new FloatStrips(Strips.FLOATS.height()));
    }

    /** Small whole numbers, whose sums of products are exact in floats too. */
    private static <V> Panels<V> whole(StripKernels<V> kernels, boolean lower, int rows, int columns, long seed) {
        Random random = new Random(seed);
        Panels<V> a = Panels.of(kernels, lower, rows, columns);
        for (int j = 0; j < columns; j++) {
            for (int i = lower ? j : 0; i < rows; i++) {
                a.set(i, j, random.nextInt(7) - 3);
            }
        }
        return a;
    }

    @ParameterizedTest
    @MethodSource("kernels")
    <V> void productsAreExactOnWholeNumbersAtEveryShape(StripKernels<V> kernels) {
        int[][] shapes = {{1, 1, 1}, {7, 5, 3}, {33, 33, 0}, {50, 37, 19}, {210, 203, 200}};
        try (Team team = new Team(3)) {
            for (int[] shape : shapes) {
                for (boolean lower : new boolean[] {false, true}) {
                    Panels<V> a = whole(kernels, false, shape[0], shape[2], 1);
                    Panels<V> b = whole(kernels, false, shape[0], shape[2], 2);
                    Panels<V> c = whole(kernels, lower, shape[0], shape[1], 3);
                    Panels<V> before = whole(kernels, lower, shape[0], shape[1], 3);
                    int from = shape[1] / 5;
                    new MatrixProduct<>(kernels, team)
                            .of(c, a, BlockDiagonal.identity(shape[2]), b, 0)
                            .subtract(from, shape[1], 0, shape[2]);
                    double worst = 0;
                    for (int j = 0; j < shape[1]; j++) {
                        for (int i = lower ? j : 0; i < shape[0]; i++) {
                            double expected = before.get(i, j);
                            for (int k = 0; k < shape[2] && j >= from; k++) {
                                expected -= a.get(i, k) * b.get(j, k);
                            }
                            worst = Math.max(worst, Math.abs(c.get(i, j) - expected));
                        }
                    }
                    assertThat(worst).isZero();
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("kernels")
    <V> void aTriangularSolveUndoesRunningSums(StripKernels<V> kernels) {
        Panels<V> ones = Panels.of(kernels, false, 40, 40);
        Panels<V> x = whole(kernels, false, kernels.height(), 40, 1);
        Panels<V> sums = Panels.of(kernels, false, kernels.height(), 40);
        for (int j = 0; j < 40; j++) {
            for (int i = 0; i < kernels.height(); i++) {
                sums.set(i, j, x.get(i, j) + (j == 0 ? 0 : sums.get(i, j - 1)));
            }
            for (int i = j + 1; i < 40; i++) {
                ones.set(i, j, 1);
            }
        }
        TriangularSolve.strip(ones, 40, sums.array(0), sums.at(0, 0));
        assertThat(sums.array(0)).isEqualTo(x.array(0));
    }

    @ParameterizedTest
    @MethodSource("kernels")
    <V> void aFrontIsTheProductOfItsFactorsWithBoundedMultipliers(StripKernels<V> kernels) {
        for (Stability stability : Stability.values()) {
            checkFronts(kernels, stability);
        }
    }

    private static <V> void checkFronts(StripKernels<V> kernels, Stability stability) {
        for (Pivoting pivoting : Pivoting.values()) {
            for (int order : new int[] {1, 2, 5, 35, 215}) {
                double[][] a = hard(order, pivoting);
                Front<V> front = new Front<>(kernels, pivoting);
                front.place(new Arena<>(kernels, 0), order, 0);
                for (int j = 0; j < order; j++) {
                    front.ids(0)[j] = j;
                    front.ids(1)[j] = j;
                    for (int i = j; i < order; i++) {
                        front.side(1).set(i, j, a[j][i]);
                        front.side(0).set(i, j, a[i][j]);
                    }
                }
                new PartialFactorisation<>(kernels, Team.SERIAL, pivoting, stability).factor(front);
                assertThat(front.eliminated()).isEqualTo(order);
                checkProduct(front, a, pivoting == Pivoting.NONE ? 1 : stability.largestMultiplier, stability);
            }
        }
    }

    /** A definite matrix, or one with a zero diagonal whose large entries are as far from it as can be. */
    private static double[][] hard(int order, Pivoting pivoting) {
        Random random = new Random(order);
        double[][] a = new double[order][order];
        for (int i = 0; i < order; i++) {
            for (int j = 0; j < i; j++) {
                a[i][j] = (random.nextDouble() - 0.5) / order / (i % 3 == 0 ? 1000 : 1);
                a[j][i] = pivoting == Pivoting.ROWS ? (random.nextDouble() - 0.5) / order : a[i][j];
            }
        }
        for (int i = 0; i < order; i++) {
            a[i][pivoting == Pivoting.NONE ? i : order - 1 - i] = 1;
        }
        return a;
    }

    private static <V> void checkProduct(Front<V> front, double[][] a, double bound, Stability stability) {
        int n = a.length;
        double[][][] sides = new double[2][n][n];
        for (int side = 0; side < 2; side++) {
            for (int i = 0; i < n; i++) {
                for (int j = 0; j <= i; j++) {
                    sides[side][i][j] = i == j ? 1 : front.side(side).get(i, j);
                }
            }
        }
        double worst = 0;
        double largest = 0;
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                double sum = 0;
                double terms = 1;
                for (int k = 0; k < n; k++) {
                    double[] m = sides[1][j];
                    double scaled = front.d().diagonal(k) * m[k]
                            + (k > 0 ? front.d().coupling(k - 1) * m[k - 1] : 0)
                            + (k + 1 < n ? front.d().coupling(k) * m[k + 1] : 0);
                    sum += sides[0][i][k] * scaled;
                    terms += Math.abs(sides[0][i][k] * scaled);
                }
                worst = Math.max(worst, Math.abs(sum - a[front.ids(0)[i]][front.ids(1)[j]]) / terms);
                largest = Math.max(largest, Math.abs(sides[0][i][j]));
                largest = Math.max(largest, stability == Stability.ROOK ? Math.abs(sides[1][i][j]) : 0);
            }
        }
        assertThat(worst).isCloseTo(0, within(2000 * front.side(0).kernels().epsilon()));
        assertThat(largest).isLessThanOrEqualTo(bound);
    }

    @ParameterizedTest
    @MethodSource("kernels")
    <V> void scalingLeavesNothingWhoseSquareIsSubnormal(StripKernels<V> kernels) {
        V a = kernels.allocate(kernels.height());
        double least = kernels.bytes() == Double.BYTES ? Double.MIN_NORMAL : Float.MIN_NORMAL;
        kernels.set(a, 0, Math.sqrt(least) / 4);
        kernels.set(a, 1, -0.375);
        kernels.scale(1, a, 0, new double[] {2}, 0, a, 0);
        assertThat(kernels.get(a, 0)).isZero();
        assertThat(kernels.largest(a, 0, kernels.height())).isEqualTo(0.75);
    }
}
