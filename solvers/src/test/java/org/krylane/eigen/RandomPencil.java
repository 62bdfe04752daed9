package org.krylane.eigen;

import java.util.Arrays;
import java.util.Random;
import org.krylane.SparseMatrix;

/** A small pencil whose eigenvalues a dense solve has found, under disguises that keep them. */
final class RandomPencil {
    final StringBuilder story = new StringBuilder();

    /** Whether M is definite, and whether K is semidefinite. */
    boolean definite = true;

    boolean semidefinite;

    private final Random random;
    private double[][] k;
    private double[][] m;
    private double[] values;
    private boolean identity = true;
    private double noise;

    RandomPencil(Random random) {
        this.random = random;
        int n = 1 + random.nextInt(random.nextBoolean() ? 8 : 70);
        k = new double[n][n];
        m = new double[n][n];
        stiffness(random.nextInt(7));
        mass(random.nextInt(4));
        values = KnownSpectrum.denseValues(k, m);
        noise = 1e-12 * Math.max(Math.max(-values[0], values[n - 1]), 1);
        sometimes(3, "copies", this::repeat);
        sometimes(5, "massless", () -> addUnknowns(false));
        sometimes(5, "constraints", () -> addUnknowns(true));
        sometimes(6, "mixed", this::mixUnknowns);
        sometimes(4, "units", this::changeUnits);
        sometimes(4, "scaled", this::scale);
    }

    private void sometimes(int oneIn, String name, Runnable disguise) {
        if (random.nextInt(oneIn) == 0) {
            story.append(' ').append(name);
            disguise.run();
        }
    }

    private void stiffness(int kind) {
        int n = k.length;
        story.append("n=").append(n).append(" K").append(kind);
        semidefinite = kind < 4;
        for (int link = 0, links = n < 2 || kind == 6 ? 0 : random.nextInt(3 * n); link < links; link++) {
            int i = link % n;
            int j = (i + 1 + (kind == 0 ? 0 : random.nextInt(n - 1))) % n;
            double weight = kind == 2 ? Math.pow(10, -6 * random.nextDouble()) : kind == 5 ? random.nextGaussian() : 1;
            add(k, i, j, -weight);
            k[i][i] += semidefinite ? weight : 0;
            k[j][j] += semidefinite ? weight : 0;
        }
        for (int i = 0; i < n; i++) {
            k[i][i] += switch (kind) {
                case 3 -> 1000;
                case 5 -> random.nextGaussian();
                case 6 -> random.nextInt(5) - 1 + (i % 2) * Math.pow(10, -3 - random.nextInt(12));
                default -> 0;
            };
        }
    }

    private void mass(int kind) {
        story.append(" M").append(kind);
        identity = kind < 2;
        for (int i = 0; i < m.length; i++) {
            m[i][i] += identity ? 1 : Math.pow(10, -2 * random.nextDouble());
            if (kind == 3 && i > 1) {
                int[] element = {i, i - 1, random.nextInt(i - 1)};
                for (int entry = 0; entry < 9; entry++) {
                    m[element[entry / 3]][element[entry % 3]] += 1;
                }
            }
        }
    }

    private static void add(double[][] a, int i, int j, double value) {
        a[i][j] += value;
        a[j][i] += i == j ? 0 : value;
    }

    private static double[][] blocks(double[][] a, int copies, int more) {
        int n = a.length;
        double[][] all = new double[n * copies + more][n * copies + more];
        for (int i = 0; i < n * copies; i++) {
            System.arraycopy(a[i % n], 0, all[i], i / n * n, n);
        }
        return all;
    }

    private void repeat() {
        int copies = 2 + random.nextInt(Math.min(60, 150 / k.length));
        k = blocks(k, copies, 0);
        m = blocks(m, copies, 0);
        values = Arrays.stream(values)
                .flatMap(value -> Arrays.stream(new double[copies]).map(zero -> value))
                .toArray();
    }

    /** Adds unknowns that follow others through springs, or unknowns with mass that multipliers hold at zero. */
    private void addUnknowns(boolean held) {
        int n = k.length;
        int more = 1 + random.nextInt(n);
        k = blocks(k, 1, held ? 2 * more : more);
        m = blocks(m, 1, held ? 2 * more : more);
        for (int i = n; i < n + more; i++) {
            k[i][i] = 1 + random.nextInt(3);
            if (held) {
                m[i][i] = 1;
                add(k, i, i + more, 1);
            }
            for (int j : new int[] {random.nextInt(n), random.nextInt(n)}) {
                KnownSpectrum.mix(k, j, i, 1, -0.5, 0, 1);
                KnownSpectrum.mix(m, j, i, 1, -0.5, 0, 1);
            }
        }
        definite = false;
        identity = false;
        noise *= 10;
    }

    /** This also turns the null vectors of M away from the axes. */
    private void mixUnknowns() {
        for (int i = 0; i + 1 < k.length; i += 2) {
            int j = i + 1 + random.nextInt(k.length - i - 1);
            KnownSpectrum.mix(k, j, i, 1, 0.5, 0, 1);
            KnownSpectrum.mix(m, j, i, 1, 0.5, 0, 1);
        }
        identity = false;
        noise *= 10;
    }

    private void changeUnits() {
        double decades = random.nextInt(9);
        double[] unit = random.doubles(k.length)
                .map(share -> Math.scalb(1.0, (int) (3.3 * decades * (2 * share - 1))))
                .toArray();
        for (int i = 0; i < k.length; i++) {
            for (int j = 0; j < k.length; j++) {
                k[i][j] *= unit[i] * unit[j];
                m[i][j] *= unit[i] * unit[j];
            }
        }
        identity = false;
    }

    private void scale() {
        double ofK = Math.pow(10, random.nextInt(241) - 120);
        double ofM = identity ? 1 : Math.pow(10, random.nextInt(241) - 120);
        for (int i = 0; i < k.length; i++) {
            for (int j = 0; j < k.length; j++) {
                k[i][j] *= ofK;
                m[i][j] *= ofM;
            }
        }
        values = Arrays.stream(values).map(value -> value * ofK / ofM).toArray();
        noise *= ofK / ofM;
    }

    boolean hasMixedMultipliers() {
        return story.indexOf("constraints mixed") > 0;
    }

    KnownSpectrum known() {
        return new KnownSpectrum(sparse(k), identity ? null : sparse(m), values, noise, story.indexOf("units") > 0);
    }

    private static SparseMatrix sparse(double[][] a) {
        SparseMatrix.Builder entries = SparseMatrix.builder(a.length, a.length);
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < a.length; j++) {
                if (a[i][j] != 0) {
                    entries.add(i, j, a[i][j]);
                }
            }
        }
        return entries.build();
    }
}
