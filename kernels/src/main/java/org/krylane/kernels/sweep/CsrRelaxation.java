package org.krylane.kernels.sweep;

import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Groups;
import org.krylane.kernels.team.Team;

/**
 * Gauss-Seidel sweeps straight on a matrix's own CSR arrays, so that a multigrid level needs no second copy. Rows are
 * cut into subdomains that depend on the size alone. Across a cut a sweep reads old values, and a row that has much of
 * its weight there gets a larger pivot, which keeps the sweep convergent (Baker, Falgout, Kolev and Yang, 2011).
 */
public final class CsrRelaxation {
    private static final int SUBDOMAIN_ENTRIES = 50_000;
    private static final int MAX_SUBDOMAINS = 16;

    private final Team team;
    private final Csr a;
    private final int[] start;
    private final int[] index;
    private final double[] value;
    private final int subdomains;
    private final int parts;

    /** Where each row's entries reach its diagonal. */
    private final int[] middle;

    private final double[] inversePivot;

    /** For each subdomain, the rows that reach across a cut. */
    private final Groups crossing;

    private double[] b = {};
    private double[] x = {};
    private double[] r = {};
    private Pass pass = Pass.FROM_ZERO;
    private final Team.Task runShare = this::runShare;

    private enum Pass {
        FROM_ZERO,
        FIRST_RESIDUAL,
        RESIDUAL,
        FREEZE,
        FORWARD,
        BACKWARD
    }

    public CsrRelaxation(Team team, Csr a) {
        this.team = team;
        this.a = a;
        start = a.start();
        index = a.index();
        value = a.value();
        subdomains = Integer.highestOneBit(Math.clamp(a.nonzeros() / SUBDOMAIN_ENTRIES, 1, MAX_SUBDOMAINS));
        parts = team.partsFor(a.nonzeros(), subdomains);
        middle = new int[a.rows()];
        inversePivot = new double[a.rows()];

        int[] crossingIn = new int[a.rows()];
        team.split(subdomains, a.nonzeros(), (from, to) -> {
            for (int subdomain = from; subdomain < to; subdomain++) {
                analyse(subdomain, crossingIn);
            }
        });
        crossing = Groups.of(crossingIn, subdomains);
    }

    private int firstRow(int subdomain) {
        return Team.share(a.rows(), subdomain, subdomains);
    }

    private void analyse(int subdomain, int[] crossingIn) {
        int from = firstRow(subdomain);
        int to = firstRow(subdomain + 1);
        for (int row = from; row < to; row++) {
            int k = start[row];
            while (k < start[row + 1] && index[k] < row) {
                k++;
            }
            middle[row] = k;
            double diagonal = k < start[row + 1] && index[k] == row ? value[k] : 0;
            boolean crosses = a.length(row) > 0 && (index[start[row]] < from || index[start[row + 1] - 1] >= to);
            double outside = 0;
            for (k = start[row]; crosses && k < start[row + 1]; k++) {
                outside += index[k] < from || index[k] >= to ? Math.abs(value[k]) : 0;
            }
            double added = outside > 2.0 / 3 * Math.abs(diagonal) ? Math.signum(diagonal) * outside / 2 : 0;
            inversePivot[row] = diagonal == 0 ? 0 : 1 / (diagonal + added);
            crossingIn[row] = crosses ? subdomain : -1;
        }
    }

    /** A forward sweep from x = 0, which reads only the lower triangle. */
    public void forwardFromZero(double[] b, double[] x) {
        run(Pass.FROM_ZERO, b, x, x);
    }

    /** r = b - A x just after {@link #forwardFromZero}, which reads only the upper triangle. */
    public void residualOfFirstSweep(double[] x, double[] r) {
        run(Pass.FIRST_RESIDUAL, b, x, r);
    }

    /** r = b - A x. */
    public void residual(double[] b, double[] x, double[] r) {
        run(Pass.RESIDUAL, b, x, r);
    }

    /** One sweep on x. */
    public void sweep(double[] b, double[] x, double[] scratch, boolean forward) {
        if (subdomains > 1) {
            run(Pass.FREEZE, b, x, scratch);
        }
        run(forward ? Pass.FORWARD : Pass.BACKWARD, b, x, scratch);
    }

    private void run(Pass pass, double[] b, double[] x, double[] r) {
        this.pass = pass;
        this.b = b;
        this.x = x;
        this.r = r;
        team.run(parts, runShare);
    }

    private void runShare(int part, int count) {
        for (int s = Team.share(subdomains, part, count); s < Team.share(subdomains, part + 1, count); s++) {
            int from = firstRow(s);
            int to = firstRow(s + 1);
            switch (pass) {
                case FROM_ZERO -> fromZero(from, to);
                case FIRST_RESIDUAL -> firstResidual(s, from, to);
                case RESIDUAL -> residual(from, to);
                case FREEZE -> freeze(s, from, to);
                case FORWARD -> sweep(from, to, from, 1);
                case BACKWARD -> sweep(from, to, to - 1, -1);
            }
        }
    }

    private void fromZero(int from, int to) {
        for (int row = from; row < to; row++) {
            int k = start[row];
            int end = middle[row];
            while (k != end && index[k] < from) {
                k++;
            }
            x[row] = (b[row] - dot(k, end)) * inversePivot[row];
        }
    }

    private void firstResidual(int subdomain, int from, int to) {
        for (int row = from; row < to; row++) {
            r[row] = inversePivot[row] == 0 ? b[row] - a.dot(row, x) : -dot(middle[row] + 1, start[row + 1]);
        }
        for (int c = crossing.start()[subdomain]; c < crossing.start()[subdomain + 1]; c++) {
            int row = crossing.members()[c];
            r[row] = b[row] - dot(start[row], start[row + 1]);
        }
    }

    private void residual(int from, int to) {
        for (int row = from; row < to; row++) {
            r[row] = b[row] - dot(start[row], start[row + 1]);
        }
    }

    /** Moves what crosses a cut to the right-hand side, before any subdomain changes it. */
    private void freeze(int subdomain, int from, int to) {
        for (int c = crossing.start()[subdomain]; c < crossing.start()[subdomain + 1]; c++) {
            int row = crossing.members()[c];
            double sum = b[row];
            for (int k = start[row]; k < start[row + 1]; k++) {
                sum -= index[k] < from || index[k] >= to ? value[k] * x[index[k]] : 0;
            }
            r[row] = sum;
        }
    }

    private void sweep(int from, int to, int first, int step) {
        for (int row = first; row >= from && row < to; row += step) {
            int k = start[row];
            int end = start[row + 1];
            double rhs = b[row];
            for (; k != end && index[k] < from; k++) {
                rhs = r[row];
            }
            for (; k != end && index[end - 1] >= to; end--) {
                rhs = r[row];
            }
            x[row] += (rhs - dot(k, end)) * inversePivot[row];
        }
    }

    private double dot(int from, int to) {
        double sum = 0;
        for (int k = from; k != to; k++) {
            sum += value[k] * x[index[k]];
        }
        return sum;
    }
}
