package org.krylane.perf.bench;

import java.util.Arrays;
import java.util.List;
import org.krylane.bridge.mkl.SegmentOperator;
import org.krylane.kernels.spmv.Layout;
import org.krylane.kernels.spmv.Layouts;
import org.krylane.kernels.spmv.Product;
import org.krylane.recipe.Parameter;

/** y = A x on each layout. */
final class SpmvWorkload implements SparseWorkload {
    @Override
    public List<String> variants() {
        return Layouts.NAMES;
    }

    @Override
    public Implementation ours(Fixture f, String variant) {
        Layout layout = Layouts.named(variant, f.a, f.problem.structure().diagonals());
        Product product = new Product(f.team, f.a, layout);
        String name = variant.equals(Parameter.AUTO) ? "auto: " + layout.description() : layout.description();
        return Implementation.of(name, layout.bytes() + f.vectors(2), () -> product.multiply(f.x, f.y));
    }

    @Override
    public Implementation peer(Fixture f) {
        SegmentOperator product = f.mklProduct();
        return Implementation.peer("mkl_sparse_d_mv", () -> product.apply(f.nativeX, f.nativeY));
    }

    @Override
    public Contract contract(Fixture f, String variant) {
        return Contract.of(
                f,
                12L * f.a.nonzeros() + f.vectors(2.5),
                (x, y) -> Arrays.setAll(y, row -> f.a.dot(row, x)),
                f.a.start(),
                f.a.index(),
                f.a.value());
    }
}
