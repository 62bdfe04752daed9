package org.krylane.flow.image;

import java.util.BitSet;
import java.util.Objects;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.krylane.flow.Axis;
import org.krylane.kernels.matrix.Grid;
import org.krylane.stencil.GridSizes;

/** Which voxels of a box are pore. A flat image has one voxel along z. It is immutable. */
public final class VoxelImage {
    private final Grid grid;
    private final BitSet pores;

    /** Says of each voxel whether it is pore. */
    @FunctionalInterface
    public interface Shape {
        /** Returns whether the voxel at these positions, counting from 0, is pore. */
        boolean isPore(int x, int y, int z);
    }

    VoxelImage(Grid grid, BitSet pores) {
        this.grid = grid;
        this.pores = pores;
    }

    /**
     * Returns the image of a shape.
     *
     * @throws IllegalArgumentException if a size is not positive, or there are over two billion voxels
     */
    public static VoxelImage of(int nx, int ny, int nz, Shape shape) {
        Grid grid = GridSizes.of(nx, ny, nz);
        BitSet pores = new BitSet(grid.cells());
        for (int line = 0; line < ny * nz; line++) {
            for (int x = 0; x < nx; x++) {
                pores.set(line * nx + x, shape.isPore(x, line % ny, line / ny));
            }
        }
        return new VoxelImage(grid, pores);
    }

    /** Returns the number of voxels along an axis. */
    public int voxels(Axis axis) {
        return grid.length(axis.index());
    }

    /** Returns whether a voxel is pore. */
    public boolean isPore(int x, int y, int z) {
        return pores.get(grid.index(
                Objects.checkIndex(x, grid.nx()), Objects.checkIndex(y, grid.ny()), Objects.checkIndex(z, grid.nz())));
    }

    /** Returns a copy of the pore voxels' numbers, with x fastest, then y, then z. */
    public BitSet pores() {
        return (BitSet) pores.clone();
    }

    /**
     * Returns the voxels from one position along an axis to just before another.
     *
     * @throws IllegalArgumentException if that range is empty or reaches outside the image
     */
    public VoxelImage crop(Axis axis, int from, int to) {
        if (from < 0 || from >= to || to > voxels(axis)) {
            throw new IllegalArgumentException(
                    "the range " + from + ":" + to + " along " + axis + " is empty, or outside the " + grid + " image");
        }
        ToIntFunction<Axis> length = other -> other == axis ? to - from : voxels(other);
        int shift = from * grid.stride(axis.index());
        return of(
                length.applyAsInt(Axis.X),
                length.applyAsInt(Axis.Y),
                length.applyAsInt(Axis.Z),
                (x, y, z) -> pores.get(grid.index(x, y, z) + shift));
    }

    /** Returns the share of the voxels that are pore. */
    public double porosity() {
        return (double) pores.cardinality() / grid.cells();
    }

    @Override
    @SuppressWarnings("exports") // the annotation is not needed at run time
    public boolean equals(@Nullable Object other) {
        return other instanceof VoxelImage image && grid.equals(image.grid) && pores.equals(image.pores);
    }

    @Override
    public int hashCode() {
        return Objects.hash(grid, pores);
    }

    /** Returns the size, such as {@code 64x64x32}. */
    @Override
    public String toString() {
        return grid.toString();
    }
}
