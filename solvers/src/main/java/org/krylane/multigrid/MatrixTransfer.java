package org.krylane.multigrid;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.BlockCsr;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.CsrAlgebra;
import org.krylane.kernels.matrix.Reassembly;
import org.krylane.kernels.spgemm.BlockProducts;
import org.krylane.kernels.spmv.FloatBlockProduct;
import org.krylane.kernels.spmv.FloatBlocks;
import org.krylane.kernels.spmv.Layout;
import org.krylane.kernels.spmv.Layouts;
import org.krylane.kernels.spmv.Product;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.Space;
import org.krylane.operator.Description;
import org.krylane.operator.Lazy;
import org.krylane.operator.Operator;
import org.krylane.operator.SystemMatrix;
import org.krylane.ranks.DistributedCsr;
import org.krylane.ranks.Halo;

/**
 * Prolongation by any sparse matrix P, and restriction by its transpose. Across ranks, P may reach coarse unknowns that
 * other ranks own. A P of blocks is applied in floats, but the coarse matrix always comes from the doubles.
 */
public final class MatrixTransfer implements Transfer {
    private final Space fineSpace;
    private final DistributedCsr p;

    /** The transpose of a P that has no blocks. */
    private final Csr r;

    private final int height;
    private final int width;
    private final Lazy<Products> products = Lazy.of(this::findProducts);
    private final @Nullable Ghosts ghosts;

    /** The exchange for other ranks' coarse unknowns, and a coarse vector that has room for them. */
    private record Ghosts(Halo halo, Halo.Channel channel, double[] wide) {}

    private record Products(Operator prolongation, Operator restriction, double[] correction) {}

    /** P stores whole blocks, as high as those of the fine matrix and of the given width. */
    public MatrixTransfer(SystemMatrix fine, DistributedCsr p, int width) {
        this.p = p;
        this.width = width;
        height = fine.blockSize();
        fineSpace = fine.space();
        r = isScalar() ? p.local().transpose() : Csr.empty(0, 0);
        Halo halo = p.ranks().areSeveral() ? new Halo(p.ranks(), p.firsts(), p.ghosts()) : null;
        ghosts = halo == null
                ? null
                : new Ghosts(
                        halo,
                        halo.channel(1, Double.BYTES),
                        new double[p.local().columns()]);
    }

    private Products findProducts() {
        Team team = fineSpace.team();
        if (isScalar()) {
            Layout grouped = Layouts.named("grouped", p.local(), null);
            return new Products(
                    new Product(team, p.local(), grouped)::multiply,
                    Product.quick(team, r)::multiply,
                    fineSpace.newVector());
        }
        BlockCsr blocks = BlockCsr.view(p.local(), height, width);
        FloatBlocks[] copies = new FloatBlocks[2];
        team.both(
                p.local().nonzeros(),
                () -> copies[0] = FloatBlocks.of(blocks),
                () -> copies[1] = FloatBlocks.ofTranspose(blocks));
        return new Products(
                new FloatBlockProduct(team, copies[0])::multiply,
                new FloatBlockProduct(team, copies[1])::multiply,
                fineSpace.newVector());
    }

    @Override
    public void layOut() {
        products.get();
    }

    @Override
    public Csr transposed() {
        return isScalar() ? r : p.local().transpose();
    }

    private boolean isScalar() {
        return height == 1 && width == 1;
    }

    @Override
    public int coarseSize() {
        return p.ownColumns();
    }

    @Override
    public Csr matrix() {
        return p.local();
    }

    @Override
    public void restrict(double[] fine, double[] coarse) {
        products.get().restriction.apply(fine, ghosts == null ? coarse : ghosts.wide);
        collect(coarse);
    }

    /** Completes a coarse vector from the sums that all ranks have left in their wide ones. */
    private void collect(double[] coarse) {
        if (ghosts != null) {
            System.arraycopy(ghosts.wide, 0, coarse, 0, coarse.length);
            ghosts.channel.addToOwners(ghosts.wide, coarse.length, coarse);
        }
    }

    @Override
    public void prolong(double[] coarse, double[] fine) {
        if (ghosts != null) {
            ghosts.channel.start(coarse);
            System.arraycopy(coarse, 0, ghosts.wide, 0, coarse.length);
            ghosts.channel.finish(ghosts.wide, coarse.length);
        }
        double[] correction = products.get().correction;
        products.get().prolongation.apply(ghosts == null ? coarse : ghosts.wide, correction);
        fineSpace.axpy(1, correction, fine);
    }

    @Override
    public GalerkinProduct galerkin(SystemMatrix a) {
        Team team = a.team();
        if (ghosts != null) {
            DistributedCsr right = p.withGhostRows(a.rows().halo());
            Csr part = tripleProduct(team, a.rows().extended(), right.local());
            return new GalerkinProduct(
                    a.similar(right.with(part).sumOverRanks(ghosts.halo)).with(Description.ofBlocks(width)),
                    newer -> false);
        }
        if (isScalar()) {
            Csr rap = CsrAlgebra.tripleProduct(team, r, a.csr(), p.local());
            Reassembly reassembly = new Reassembly(team, rap);
            return new GalerkinProduct(
                    a.similar(rap), newer -> reassembly.run(CsrAlgebra.rowsOfTripleProduct(r, newer.csr(), p.local())));
        }
        BlockCsr blocks = BlockCsr.view(p.local(), height, width);
        BlockCsr fine = a.blocks();
        BlockCsr rap = BlockProducts.tripleProduct(team, blocks, fine, blocks);
        return new GalerkinProduct(a.similar(rap.entries()).with(Description.ofBlocks(width)), newer -> {
            BlockProducts.refillTripleProduct(team, blocks, fine.withEntries(newer.csr()), blocks, rap);
            return true;
        });
    }

    /** P' A times a matrix that has the blocks of P. */
    private Csr tripleProduct(Team team, Csr a, Csr right) {
        return isScalar()
                ? CsrAlgebra.tripleProduct(team, r, a, right)
                : BlockProducts.tripleProduct(
                                team,
                                BlockCsr.view(p.local(), height, width),
                                BlockCsr.view(a, height, height),
                                BlockCsr.view(right, height, width))
                        .entries();
    }

    @Override
    public void restrictErrors(IntToDoubleFunction fine, double[] coarse) {
        Csr rows = p.local();
        double[] sums = ghosts == null ? coarse : ghosts.wide;
        Arrays.fill(sums, 0);
        for (int row = 0; row < rows.rows(); row++) {
            double error = fine.applyAsDouble(row) * rows.absoluteSum(row);
            for (int k = rows.start()[row]; k < rows.start()[row + 1]; k++) {
                sums[rows.index()[k]] += Math.abs(rows.value()[k]) * error;
            }
        }
        collect(coarse);
    }
}
