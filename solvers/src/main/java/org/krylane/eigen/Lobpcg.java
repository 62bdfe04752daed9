package org.krylane.eigen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.krylane.kernels.checked.Checks;
import org.krylane.kernels.dense.BlockGramSchmidt;
import org.krylane.kernels.dense.SymmetricEigen;
import org.krylane.kernels.vector.Multivector;
import org.krylane.kernels.vector.Space;
import org.krylane.operator.Normalisation;
import org.krylane.operator.Operator;

/**
 * The locally optimal block preconditioned conjugate gradient method of Knyazev (2001), for one end of the spectrum.
 * Each iteration takes the best vectors X in the span of the last ones, the last steps P and the preconditioned
 * residuals W. The basis [X P W] is kept M-orthonormal, as in Duersch, Shao, Yang and Gu (2018). Residuals are computed
 * afresh, so no product with K or M is stored. A pair that has converged stays in X, and gets no W or P for as long as
 * it stays so.
 */
final class Lobpcg {
    /** After so many iterations the basis is orthonormalised and K projected anew, before rounding errors add up. */
    private static final int REFRESH = 25;

    /** After so many iterations without progress, residuals at the level of rounding are taken as they are. */
    private static final int STALL = 8;

    /**
     * A Ritz value more than this multiple of the typical one comes from a penalty, and excuses no errors elsewhere.
     */
    private static final double ROUGHEST = 1e3;

    private static final double SAFE_SQUARE = 1e60;
    private static final double EPSILON = Math.ulp(1.0);

    /** The least iterations without any progress after which it stops. */
    private static final int PATIENCE = 2 * REFRESH;

    private final Pencil pencil;
    private final Space space;
    private final PairJudge judge;
    private final Operator preconditioner;

    /** Gives a vector in the numbering of the judge. */
    private final UnaryOperator<double[]> asGiven;

    private final int count;
    private final double typical;

    /** 1 for the lowest and -1 for the largest. */
    private final int side;

    private final BlockGramSchmidt small;
    private final SpareVectors spare;

    /** X and then P, with the columns of side K projected on them. */
    private final List<double[]> basis = new ArrayList<>();

    private double[][] projection = {};
    private int width;

    /** For each vector of X, the norm of its residual, and a bound that the judge has made necessary. */
    private final double[] norms;

    private final double[] bounds;

    /**
     * The largest relative residual of a wanted vector that is not done, and the iterations since the last progress.
     */
    private double worst;

    private int idle;

    /** The largest magnitude of a Ritz value in the last step. */
    private double roughest;

    Lobpcg(Pencil pencil, PairJudge judge, Operator preconditioner, Wanted wanted, UnaryOperator<double[]> asGiven) {
        this.asGiven = asGiven;
        this.pencil = pencil;
        this.judge = judge;
        this.preconditioner = preconditioner;
        space = pencil.space;
        spare = new SpareVectors(space);
        count = wanted.count();
        typical = pencil.scales == null ? 0 : pencil.scales.typical();
        side = wanted.side();
        small = new BlockGramSchmidt(pencil.algebra, BlockGramSchmidt.EUCLIDEAN);
        width = Math.min(width(count), pencil.size());
        norms = new double[width];
        bounds = new double[width];
        Arrays.fill(bounds, Double.POSITIVE_INFINITY);
    }

    /**
     * The last wanted pair converges by its gap to the first that is not in X, so X has some more. Up to a
     * multivector's width they cost little.
     */
    static int width(int count) {
        return Math.max(count + 2 + count / 12, Multivector.WIDTH);
    }

    /** Returns the wanted pairs as they are when all have settled, or when it cannot or may not go on. */
    List<Eigenpair> solve(int budget, Supervisor supervisor) {
        append(start());
        List<double[]> more = spare.take(width - basis.size());
        pencil.randomise(more, 1);
        basis.addAll(more);
        refresh();
        double leastResidual = Double.POSITIVE_INFINITY;
        double leastSum = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < budget && idle <= Math.max(PATIENCE, iteration / 4); ) {
            List<Integer> active = new ArrayList<>();
            List<double[]> r = residuals(active);
            int open = (int) active.stream().filter(j -> j < count).count();
            if (open == 0 || (idle > 0 && idle % STALL == 0)) {
                List<Eigenpair> pairs = judgeAll();
                if (pairs.stream().allMatch(pair -> idle < STALL ? pair.meetsTolerance() : pair.isSettled())) {
                    return pairs;
                }
            }
            if (!supervisor.allowsMore()) {
                break;
            }
            if (open == 0) {
                spare.addAll(r);
                active.clear();
                r = residuals(active);
            }
            step(r, active);
            if (++iteration % REFRESH == 0) {
                refresh();
            }
            supervisor.report(count - open, count, worst);
            double sum = 0;
            for (int j = 0; j < count; j++) {
                sum += projection[j][j];
            }
            boolean progress = worst < 0.9 * leastResidual || sum < leastSum - Math.sqrt(EPSILON) * Math.abs(sum);
            idle = progress ? 0 : idle + 1;
            leastResidual = progress ? worst : leastResidual;
            leastSum = progress ? Math.min(sum, leastSum) : leastSum;
        }
        return judgeAll();
    }

    /**
     * Half of the first vectors are the preconditioner's answers to random loads, which find the soft motions of stiff
     * parts. The others are random themselves, and so have whatever it ignores.
     */
    private List<double[]> start() {
        List<double[]> x = spare.take(width);
        pencil.randomise(x, 0);
        Scales scales = pencil.scales;
        if (scales != null && side > 0) {
            double[] weights = scales.m().diagonal();
            Arrays.setAll(weights, row -> Math.sqrt(Math.max(0, weights[row])) / scales.units()[row]);
            List<double[]> loads = spare.take(width / 2);
            for (int j = 0; j < loads.size(); j++) {
                space.multiply(weights, x.get(j), loads.get(j));
            }
            precondition(loads, x.subList(0, loads.size()));
            spare.addAll(loads);
        }
        return x;
    }

    /** Judges the wanted vectors, and asks more of those that fail. */
    private List<Eigenpair> judgeAll() {
        double inBlock = Math.max(Math.abs(projection[0][0]), Math.abs(projection[width - 1][width - 1]));
        List<Eigenpair> pairs = new ArrayList<>();
        for (int j = 0; j < count; j++) {
            // Each step combines x with rough vectors, whose rounding errors it keeps. More pass once it stalls.
            double rough = Math.min(roughest, ROUGHEST * typical) / (idle < STALL ? 16 : 1);
            boolean zero = Math.abs(projection[j][j]) <= PairJudge.ZERO * typical;
            judge.expectNoiseFrom(zero ? Math.max(inBlock, rough) : inBlock);
            pairs.add(judge.judge(asGiven.apply(basis.get(j))).in(basis.get(j)));
            bounds[j] = pairs.getLast().meetsTolerance() ? bounds[j] : Math.min(bounds[j], norms[j] / 8);
        }
        return pairs;
    }

    /** Returns the normalised residuals of the vectors that do not seem done, and lists those. */
    private List<double[]> residuals(List<Integer> active) {
        List<double[]> x = basis.subList(0, width);
        List<double[]> kx = spare.take(width);
        pencil.stiffness.multiply(x, kx);
        List<double[]> r = new ArrayList<>();
        worst = 0;
        List<double[]> mx = pencil.mass.images(x);
        for (int j = 0; j < width; j++) {
            if (isDone(j, kx.get(j), mx.get(j))) {
                spare.add(kx.get(j));
            } else {
                space.scale(1 / norms[j], kx.get(j), kx.get(j));
                r.add(kx.get(j));
                active.add(j);
            }
        }
        return r;
    }

    /** Turns K x into the residual, and returns whether the judge is likely to pass x. */
    private boolean isDone(int j, double[] kx, double[] mx) {
        double[] x = basis.get(j);
        double value = space.dot(x, kx);
        norms[j] = space.combineAndNorm(1, kx, -value, mx, kx);
        boolean plain = pencil.mass.isIdentity();
        double size = Math.abs(value) * (plain ? 1 : space.norm(mx));
        double rounding = EPSILON
                * (pencil.stiffness.norm() + Math.abs(value) * pencil.mass.norm())
                * (plain ? 1 : space.norm(x));
        boolean done = norms[j] <= Math.min(bounds[j], Math.max(judge.tolerance() * size, rounding));
        if (!done && j < count) {
            double floor = rounding / Math.max(judge.tolerance(), EPSILON);
            worst = Math.max(worst, norms[j] / Math.max(size, floor));
        }
        return done;
    }

    private void precondition(List<double[]> r, List<double[]> z) {
        preconditioner.applyAll(space, r, z);
        for (double[] vector : z) { // the scale of a preconditioner is arbitrary
            double square = space.dot(vector, vector);
            if (!(square > 1 / SAFE_SQUARE && square < SAFE_SQUARE)) {
                Normalisation.rescale(
                        space,
                        vector,
                        -Math.getExponent(Checks.largest("the preconditioner's result", vector)),
                        1,
                        vector);
            }
        }
    }

    private void step(List<double[]> r, List<Integer> active) {
        List<double[]> z = spare.take(r.size());
        precondition(r, z);
        spare.addAll(r);
        int old = basis.size();
        append(z);
        projection = extendProjection(old);
        SymmetricEigen eigen = rayleighRitz();
        List<double[]> y = new ArrayList<>(List.of(eigen.vectors()).subList(0, width));
        List<double[]> steps = new ArrayList<>();
        for (int j : active) {
            steps.add(y.get(j).clone());
            Arrays.fill(steps.getLast(), 0, width, 0);
        }
        y.addAll(small.extend(y, steps).kept());
        rotate(y);
    }

    /**
     * Where K has more null vectors than X holds, W and P come to hold rough ones too, whose values are no larger but
     * for rounding. X is then favoured, or it would be swapped for those over and over.
     */
    private SymmetricEigen rayleighRitz() {
        SymmetricEigen eigen = SymmetricEigen.of(projection, basis.size());
        double[] values = eigen.values();
        roughest = Math.max(-values[0], values[basis.size() - 1]);
        if (Math.max(-values[0], values[width - 1]) > PairJudge.ROUNDING * typical) {
            return eigen;
        }
        double[][] favoured = projection.clone();
        for (int j = 0; j < width; j++) {
            favoured[j] = projection[j].clone();
            favoured[j][j] -= typical / ROUGHEST;
        }
        return SymmetricEigen.of(favoured, basis.size());
    }

    /** Adds to the basis what is new in some vectors. */
    private void append(List<double[]> w) {
        List<double[]> kept = pencil.gramSchmidt.extend(basis, w).kept();
        basis.addAll(kept);
        spare.addAllBut(w, kept);
    }

    /** The projection on the basis, of whose first vectors it is known. */
    private double[][] extendProjection(int known) {
        double[][] h = new double[basis.size()][];
        for (int j = 0; j < known; j++) {
            h[j] = Arrays.copyOf(projection[j], h.length);
        }
        for (int from = known; from < h.length; from += width) {
            List<double[]> w = basis.subList(from, Math.min(h.length, from + width));
            List<double[]> kw = spare.take(w.size());
            pencil.stiffness.multiply(w, kw);
            System.arraycopy(pencil.algebra.dots(basis, kw), 0, h, from, w.size());
            spare.addAll(kw);
        }
        for (int j = known; j < h.length; j++) {
            for (int i = 0; i <= j; i++) {
                h[j][i] *= side;
                h[i][j] = h[j][i];
            }
        }
        return h;
    }

    /** Replaces the basis by some orthonormal combinations of it. */
    private void rotate(List<double[]> y) {
        double[][] columns = y.toArray(new double[0][]);
        projection = pencil.algebra.dots(y, List.of(pencil.algebra.times(List.of(projection), columns)));
        pencil.algebra.combine(basis, columns, basis.subList(0, y.size()));
        spare.addAll(basis.subList(y.size(), basis.size()));
        basis.subList(y.size(), basis.size()).clear();
    }

    private void refresh() {
        List<double[]> old = List.copyOf(basis);
        basis.clear();
        append(old.subList(0, width));
        append(old.subList(width, old.size()));
        if (basis.size() < count) {
            throw Wanted.tooMany(count, basis.size());
        }
        width = Math.min(width, basis.size());
        projection = extendProjection(0);
        rotate(List.of(SymmetricEigen.of(projection, basis.size()).vectors()));
    }
}
