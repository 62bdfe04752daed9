package org.krylane.kernels.sweep;

import java.util.Arrays;
import org.krylane.kernels.matrix.BlockCsr;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.DiagonalBlocks;
import org.krylane.kernels.multivector.MultivectorKernels;
import org.krylane.kernels.spmv.FloatBlocks;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.Multivector;

/** Block Gauss-Seidel, which solves for all unknowns of a node at once. The blocks on the diagonal stay in doubles. */
public final class BlockRelaxation extends GaussSeidelSweeps {
    private final int size;

    /** Each node's place in a forward sweep. */
    private final int[] turn;

    /** For each node, the power of two in which its blocks are counted. */
    private final double[] unit;

    private final DiagonalBlocks diagonal;
    private final Part[] parts;

    /**
     * A subdomain's blocks that a forward sweep reaches before their node, and those that it reaches after it. The
     * latter stand from the last node back to the first, so that every pass streams up through memory.
     */
    private record Part(int first, FloatBlocks earlier, FloatBlocks later, double[] sums, double[] rest) {
        int nodes() {
            return earlier.nodes();
        }

        /** The node that has the i-th row of a triangle, counted from the first. */
        int nodeAt(int i, boolean lower) {
            return lower ? i : nodes() - 1 - i;
        }
    }

    public BlockRelaxation(Team team, BlockCsr a) {
        super(new Subdomains(team, a.graph(), a.entries().nonzeros() / 4));
        size = a.height();
        turn = new int[a.nodes()];
        unit = new double[a.nodes()];
        int[] turns = subdomains.turns();
        for (int s = 0; s < turns.length; s++) {
            for (int node = subdomains.first(s), end = subdomains.first(s + 1); node < end; node++) {
                turn[node] = turns[s]++;
            }
        }
        diagonal = new DiagonalBlocks(a);
        parts = new Part[subdomains.count()];
        subdomains.forEach(s -> {
            team.poll();
            parts[s] = layOut(a.graph(), s);
            fill(a, parts[s]);
        });
    }

    private Part layOut(Csr graph, int subdomain) {
        int first = subdomains.first(subdomain);
        int nodes = subdomains.first(subdomain + 1) - first;
        int[] earlier = new int[nodes + 1];
        int[] later = new int[nodes + 1];
        for (int i = 0, node = first; i < nodes; i++, node++) {
            for (int k = graph.start()[node]; k < graph.start()[node + 1]; k++) {
                earlier[i + 1] += (turn[graph.index()[k]] - turn[node]) >>> 31;
                later[nodes - i] += (turn[node] - turn[graph.index()[k]]) >>> 31;
            }
        }
        for (int i = 0; i < nodes; i++) {
            earlier[i + 1] += earlier[i];
            later[i + 1] += later[i];
        }
        FloatBlocks lower = new FloatBlocks(earlier, size, size);
        return new Part(first, lower, new FloatBlocks(later, size, size), lower.newSums(), new double[nodes * size]);
    }

    private void fill(BlockCsr a, Part part) {
        Csr graph = a.graph();
        for (int i = 0, node = part.first; i < part.nodes(); i++, node++) {
            double largest = diagonal.largest(node);
            unit[node] = largest == 0 ? 1 : Math.scalb(1.0, Math.getExponent(largest));
            double factor = 1 / unit[node];
            int earlier = part.earlier.firstBlock(i);
            int later = part.later.firstBlock(part.nodeAt(i, false));
            for (int k = graph.start()[node]; k < graph.start()[node + 1]; k++) {
                int other = graph.index()[k];
                if (turn[other] < turn[node]) {
                    part.earlier.set(earlier++, a, node, k, factor);
                } else if (other != node) {
                    part.later.set(later++, a, node, k, factor);
                }
            }
        }
    }

    @Override
    public void refill(Csr a) {
        BlockCsr blocks = BlockCsr.view(a, size, size);
        diagonal.refill(blocks);
        subdomains.forEach(s -> fill(blocks, parts[s]));
    }

    @Override
    void run(int subdomain, Pass pass, double[] b, double[] x, double[] out) {
        Part part = parts[subdomain];
        double[] rest = part.rest;
        int first = part.first * size;
        if (pass == Pass.FIRST_RESIDUAL || pass == Pass.PRODUCT) {
            Arrays.fill(rest, 0);
            subtract(part, false, x, false);
            if (pass == Pass.FIRST_RESIDUAL) {
                System.arraycopy(rest, 0, out, first, rest.length);
                return;
            }
            subtract(part, true, x, false);
            for (int i = 0; i < part.nodes(); i++) {
                diagonal.multiply(part.first + i, x, out);
            }
            for (int i = 0; i < rest.length; i++) {
                out[first + i] -= rest[i];
            }
            return;
        }
        System.arraycopy(b, first, rest, 0, rest.length);
        if (pass != Pass.FROM_ZERO) {
            subtract(part, pass == Pass.BACKWARD, x, false);
        }
        subtract(part, pass != Pass.BACKWARD, x, true);
    }

    /** Takes a triangle times x from the rest of the right-hand side, and may solve for each node's x in turn. */
    private void subtract(Part part, boolean lower, double[] x, boolean solving) {
        FloatBlocks triangle = lower ? part.earlier : part.later;
        double[] sums = part.sums;
        double[] rest = part.rest;
        for (int row = 0; row < part.nodes(); row++) {
            int i = part.nodeAt(row, lower);
            triangle.multiply(row, x, sums);
            double factor = unit[part.first + i];
            for (int j = 0; j != size; j++) {
                rest[i * size + j] -= factor * sums[j];
            }
            if (solving) {
                diagonal.solve(part.first + i, rest, i * size, x);
            }
        }
    }

    @Override
    public GaussSeidelSweeps forMultivectors() {
        return new OnMultivectors();
    }

    /** The same passes, with a multivector's row in place of each value. */
    final class OnMultivectors extends GaussSeidelSweeps {
        private final Csr blocks = diagonal.asMatrix(false);
        private final Csr inverses = diagonal.asMatrix(true);
        private final double[] rest = new double[Multivector.at(blocks.rows())];

        OnMultivectors() {
            super(BlockRelaxation.this.subdomains);
        }

        @Override
        void run(int subdomain, Pass pass, double[] b, double[] x, double[] out) {
            Part part = parts[subdomain];
            int from = part.first * size;
            int to = from + part.nodes() * size;
            if (pass == Pass.FIRST_RESIDUAL) {
                Arrays.fill(out, Multivector.at(from), Multivector.at(to), 0);
                subtractEach(part, false, 1, x, out, false);
            } else if (pass == Pass.PRODUCT) {
                MultivectorKernels.BEST.multiply(blocks, false, x, out, from, to);
                subtractEach(part, false, -1, x, out, false);
                subtractEach(part, true, -1, x, out, false);
            } else {
                System.arraycopy(b, Multivector.at(from), rest, Multivector.at(from), Multivector.WIDTH * (to - from));
                if (pass != Pass.FROM_ZERO) {
                    subtractEach(part, pass == Pass.BACKWARD, 1, x, rest, false);
                }
                subtractEach(part, pass != Pass.BACKWARD, 1, x, rest, true);
            }
        }

        private void subtractEach(Part part, boolean lower, double sign, double[] x, double[] y, boolean solving) {
            FloatBlocks triangle = lower ? part.earlier : part.later;
            for (int row = 0; row < part.nodes(); row++) {
                int node = part.first + part.nodeAt(row, lower);
                triangle.subtractEach(row, sign * unit[node], x, y, Multivector.at(node * size));
                if (solving) {
                    MultivectorKernels.BEST.multiply(inverses, false, y, x, node * size, (node + 1) * size);
                }
            }
        }

        @Override
        public void refill(Csr a) {
            BlockRelaxation.this.refill(a);
        }

        @Override
        public GaussSeidelSweeps forMultivectors() {
            return new OnMultivectors();
        }
    }
}
