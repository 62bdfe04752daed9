package org.krylane.operator;

import org.jspecify.annotations.Nullable;
import org.krylane.kernels.matrix.Diagonals;
import org.krylane.kernels.spmv.Layout;
import org.krylane.kernels.spmv.Layouts;
import org.krylane.kernels.spmv.Product;
import org.krylane.kernels.spmv.Refill;
import org.krylane.ranks.Border;

/** How a {@link SystemMatrix} is multiplied. The layout is made when it is first needed. */
public final class Products {
    /** A layout takes about as long to build as it saves in so many products. */
    private static final int REPAYING = 25;

    private final SystemMatrix a;
    private final Lazy<Product> product = Lazy.of(this::layOut);
    private final Lazy<Operator> operator = Lazy.of(this::findOperator);
    private final Lazy<Refill> refill;

    boolean few;

    Products(SystemMatrix a) {
        this.a = a;
        refill = Lazy.of(() ->
                new Refill(a.csr(), a.description().layout(), product.get().layout()));
    }

    /** Says that the products to come would repay no layout but the diagonals. */
    public void expectFew() {
        few = true;
    }

    /** Says how many products are to come, if that is known. */
    public void expect(double count) {
        few = count < REPAYING;
    }

    private Product layOut() {
        return new Product(a.team(), a.csr(), a.ranks().agree(this::chooseLayout));
    }

    private Layout chooseLayout() {
        Description known = a.description();
        boolean hurried = few && !known.namesLayout();
        Diagonals diagonals =
                hurried ? a.structure().diagonalsIfLarge() : a.structure().mostDiagonals();
        // Whole blocks make rows so long that CSR streams as fast as any copy would.
        boolean plain = a.size() == 0 || known.blockSize() > 1 || (hurried && diagonals == null);
        return Layouts.named(plain ? "csr" : known.layout(), a.csr(), diagonals);
    }

    private Operator findOperator() {
        return a.ranks().areSeveral()
                ? new DistributedOperator(product.get(), new Border(a.rows()), a::isSymmetric)
                : new MatrixOperator(product.get(), a::isSymmetric);
    }

    Operator operator() {
        return operator.get();
    }

    /** The diagonals if products use them, so that they are in the caches and cost nothing to keep up to date. */
    public @Nullable Diagonals diagonals() {
        return product.get().layout().usesDiagonals() ? a.structure().mostDiagonals() : null;
    }

    /** Brings the layout and the structure up to new values, and returns false if the layout cannot hold them. */
    boolean refill() {
        boolean fits = !product.isKnown() || refill.get().run();
        a.structure().outdate(product.isKnown() && product.get().layout().usesDiagonals());
        return fits;
    }

    /** Whether the last refill has shown the values to be symmetric, as it does on diagonals at no cost. */
    boolean showSymmetry() {
        return product.isKnown() ? refill.get().checksSymmetry() : a.structure().hasSymmetricDiagonals();
    }

    /** How the entries are stored, in words for the user. */
    public String describe() {
        return product.get().layout().description();
    }
}
