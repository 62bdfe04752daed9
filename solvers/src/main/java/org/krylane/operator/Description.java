package org.krylane.operator;

import org.jspecify.annotations.Nullable;
import org.krylane.recipe.Parameter;

/**
 * What is known of a matrix beside its entries.
 *
 * @param layout the name of the layout for its products
 * @param split the size of a saddle-point system's first block, or 0
 * @param blockSize the size of the square blocks that are stored whole
 * @param nodes what replaces the search for the nodes, if anything
 * @param lattice where this rank's unknowns stand on a grid, if that is known
 * @param parts 2 if the matrix is the real form of a complex one, which the nodes then describe, and else 1
 */
public record Description(
        String layout,
        int split,
        int blockSize,
        @Nullable Nodes nodes,
        @Nullable Lattice lattice,
        int parts) {
    public static final Description NONE = ofBlocks(1);

    public static Description ofBlocks(int size) {
        return new Description(Parameter.AUTO, 0, size, null, null, 1);
    }

    public static Description on(@Nullable Lattice lattice) {
        return new Description(Parameter.AUTO, 0, 1, null, lattice, 1);
    }

    public static Description splitAt(int firstBlock) {
        return new Description(Parameter.AUTO, firstBlock, 1, null, null, 1);
    }

    public Description with(@Nullable Nodes known) {
        return new Description(layout, split, blockSize, known, lattice, parts);
    }

    public Description ofParts(int count) {
        return new Description(layout, split, blockSize, nodes, lattice, count);
    }

    public boolean namesLayout() {
        return !layout.equals(Parameter.AUTO);
    }
}
