package org.krylane.flow.image;

import java.util.List;
import java.util.OptionalDouble;

/** An image as a file gave it. */
public final class Scan {
    private final VoxelImage image;
    private final String poreValue;
    private final OptionalDouble voxelSize;
    private final List<String> notes;

    Scan(VoxelImage image, String poreValue, OptionalDouble voxelSize, List<String> notes) {
        this.image = image;
        this.poreValue = poreValue;
        this.voxelSize = voxelSize;
        this.notes = notes;
    }

    /** Returns the pores. */
    public VoxelImage image() {
        return image;
    }

    /** Describes the stored values that were taken as pore, such as {@code 0} or {@code below 90}. */
    public String poreValue() {
        return poreValue;
    }

    /** Returns the length of a voxel's edge in metres, if the file gives one. */
    public OptionalDouble voxelSize() {
        return voxelSize;
    }

    /** Returns what the reader had to assume. The wording is for people, and may change. */
    public List<String> notes() {
        return notes;
    }
}
