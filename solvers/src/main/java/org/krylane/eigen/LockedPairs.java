package org.krylane.eigen;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.krylane.eigen.Eigenpair.Grade;
import org.krylane.kernels.dense.JacobiRotations;
import org.krylane.kernels.vector.Multivector;

/** The eigenpairs that have been found, in ascending order. They are M-orthonormal, and the judge has passed each. */
final class LockedPairs {
    /** One round restores the unknowns without mass, one refines that, and two are for inexact factors. */
    private static final int ROUNDS = 4;

    /** The most locked vectors that are rotated with new ones. */
    private static final int PARTNERS = 64;

    private final Pencil pencil;
    private final PairJudge judge;
    private final List<Eigenpair> pairs = new ArrayList<>();
    private final List<double[]> workspace = new ArrayList<>();

    private double noise;

    LockedPairs(Pencil pencil, PairJudge judge) {
        this.pencil = pencil;
        this.judge = judge;
    }

    /** From now on, tiny eigenvalues need only be right to the rounding of a typical row, and not of their own. */
    void acceptMoreRounding() {
        noise = pencil.scales().typical();
    }

    double tolerance() {
        return judge.tolerance();
    }

    List<Eigenpair> all() {
        return pairs;
    }

    static List<double[]> vectorsOf(List<Eigenpair> some) {
        List<double[]> vectors = new ArrayList<>();
        for (Eigenpair pair : some) {
            vectors.add(pair.vector());
        }
        return vectors;
    }

    /** Gives up all but so many of the most wanted, and returns their arrays. */
    List<double[]> trim(Wanted wanted, int kept) {
        List<Eigenpair> surplus = wanted.inOrder(pairs).subList(Math.min(kept, pairs.size()), pairs.size());
        pairs.removeAll(surplus);
        return vectorsOf(surplus);
    }

    /** Takes pairs that are orthonormal to those here, if they are settled. */
    void adopt(List<Eigenpair> candidates) {
        for (Eigenpair pair : candidates) {
            // A zero that misses its floor should meet it at a nearer shift.
            boolean premature = noise == 0 && pair.grade() == Grade.ROUNDED && Math.abs(pair.value()) < pair.margin();
            if (pair.isSettled() && !premature) {
                pairs.add(pair);
            }
        }
        pairs.sort(Comparator.comparingDouble(Eigenpair::value));
    }

    /**
     * Takes those of some Ritz vectors that are eigenvectors, or become so by a little polishing. Returns how many more
     * pairs there are.
     *
     * @param vectors the most accurate first
     * @param farthest the estimate of the last one's value
     */
    int add(List<double[]> vectors, double farthest, ShiftedFactors factors) {
        int before = pairs.size();
        double largest = noise;
        for (Eigenpair pair : pairs) {
            largest = Math.max(largest, Math.abs(pair.value()));
        }
        judge.expectNoiseFrom(Math.max(largest, Math.abs(farthest)));
        List<Eigenpair> candidates = judged(vectors);
        double worst = Double.POSITIVE_INFINITY;
        for (int round = 0; round < ROUNDS && needPolish(candidates, worst); round++) {
            worst = worstResidual(candidates);
            correct(candidates, factors);
            candidates = judged(vectorsOf(candidates));
            if (needPolish(candidates, Double.POSITIVE_INFINITY)) {
                candidates = rotated(candidates);
            }
        }
        adopt(candidates);
        return pairs.size() - before;
    }

    /** Pairs at the level of rounding are polished for as long as that helps, since the level is known only roughly. */
    private boolean needPolish(List<Eigenpair> candidates, double worstBefore) {
        for (Eigenpair pair : candidates) {
            if (!pair.isSettled()) {
                return true;
            }
        }
        double worst = worstResidual(candidates);
        return worst > 0 && worst < 0.8 * worstBefore;
    }

    /** The largest residual that misses the tolerance or is near its floor, or 0. */
    private double worstResidual(List<Eigenpair> candidates) {
        double worst = 0;
        for (Eigenpair pair : candidates) {
            boolean good = pair.grade() == Grade.CONVERGED || pair.residual() <= judge.tolerance() / 16;
            worst = good ? worst : Math.max(worst, pair.residual());
        }
        return worst;
    }

    private List<Eigenpair> judged(List<double[]> vectors) {
        List<Eigenpair> judged = new ArrayList<>();
        for (int from = 0; from < vectors.size(); from += Multivector.WIDTH) {
            List<double[]> basis = vectorsOf(pairs);
            basis.addAll(vectorsOf(judged));
            for (double[] x :
                    pencil.gramSchmidt.extend(basis, batch(vectors, from)).kept()) {
                judged.add(judge.judge(x));
            }
        }
        return judged;
    }

    private static <T> List<T> batch(List<T> all, int from) {
        return all.subList(from, Math.min(all.size(), from + Multivector.WIDTH));
    }

    private List<double[]> workspace(int count) {
        while (workspace.size() < count) {
            workspace.add(pencil.space.newVector());
        }
        return workspace.subList(0, count);
    }

    /**
     * x -= (K - sigma M)^-1 (K x - lambda M x). That is a step of inverse iteration, in a form which also corrects the
     * errors of the factors.
     */
    private void correct(List<Eigenpair> candidates, ShiftedFactors factors) {
        List<Eigenpair> failing = new ArrayList<>(candidates);
        failing.removeIf(pair -> pair.grade() == Grade.CONVERGED);
        for (int from = 0; from < failing.size(); from += Multivector.WIDTH) {
            List<double[]> x = vectorsOf(batch(failing, from));
            List<double[]> r = workspace(x.size());
            for (int j = 0; j < x.size(); j++) {
                judge.judge(x.get(j));
                judge.copyResidual(r.get(j));
            }
            factors.solve(r, r);
            for (int j = 0; j < x.size(); j++) {
                pencil.space.axpy(-1, r.get(j), x.get(j));
            }
        }
    }

    /**
     * The Rayleigh-Ritz step. It removes the part of a residual that lies along other vectors, as happens to one that
     * is kept orthogonal to locked vectors with larger errors than it may have itself. Those join the candidates.
     */
    private List<Eigenpair> rotated(List<Eigenpair> candidates) {
        List<Eigenpair> all = new ArrayList<>(candidates);
        all.addAll(unlockPartners(candidates));
        List<double[]> vectors = vectorsOf(all);
        double[][] projection = project(vectors, vectors);
        double[] negligible = new double[all.size()];
        for (int j = 0; j < all.size(); j++) {
            negligible[j] = negligible(all.get(j), all.size());
            for (int i = 0; i < j; i++) { // the product with the smaller value has the smaller rounding error
                boolean smaller =
                        Math.abs(all.get(i).value()) < Math.abs(all.get(j).value());
                projection[j][i] = smaller ? projection[i][j] : projection[j][i];
                projection[i][j] = projection[j][i];
            }
        }
        pencil.algebra.combine(vectors, JacobiRotations.diagonalise(projection, negligible), vectors);
        all.replaceAll(pair -> judge.judge(pair.vector()));
        return all;
    }

    /** So many couplings of this size together use a quarter of what a pair is allowed. */
    private static double negligible(Eigenpair pair, int count) {
        return pair.allowed() / (4 * Math.sqrt(count));
    }

    private List<Eigenpair> unlockPartners(List<Eigenpair> candidates) {
        double[][] couplings = project(vectorsOf(pairs), vectorsOf(candidates));
        double[] strength = new double[pairs.size()];
        List<Integer> strongest = new ArrayList<>();
        for (int i = 0; i < strength.length; i++) {
            for (int j = 0; j < couplings.length; j++) {
                strength[i] = Math.max(
                        strength[i], Math.abs(couplings[j][i]) / negligible(candidates.get(j), strength.length));
            }
            if (strength[i] > 1) {
                strongest.add(i);
            }
        }
        strongest.sort(Comparator.comparingDouble(i -> -strength[i]));
        List<Eigenpair> partners = new ArrayList<>();
        for (int i : strongest.subList(0, Math.min(PARTNERS, strongest.size()))) {
            partners.add(pairs.get(i));
        }
        pairs.removeAll(partners);
        return partners;
    }

    /** The columns of V' K W. */
    private double[][] project(List<double[]> v, List<double[]> w) {
        double[][] columns = new double[w.size()][0];
        for (int from = 0; from < w.size() && !v.isEmpty(); from += Multivector.WIDTH) {
            List<double[]> images = workspace(batch(w, from).size());
            pencil.stiffness.multiply(batch(w, from), images);
            System.arraycopy(pencil.algebra.dots(v, images), 0, columns, from, images.size());
        }
        return columns;
    }
}
