package org.krylane.flow.image;

import java.awt.image.IndexColorModel;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import javax.imageio.plugins.tiff.TIFFField;

/**
 * Turns the indices of palette pictures into the brightness of their colours, from 0 for black to 255 for white. Each
 * slice may list its colours in an order of its own.
 */
final class Palettes {
    private static final int NONE = -1;

    private final OptionalDouble pore;

    /** For each brightness, the colour that has been met with it. */
    private final int[] colourOf = new int[256];

    private int[] colours = {};
    private boolean byIndex;

    /** A pore value that is the brightness of no colour is taken as an index, if all slices have the same palette. */
    Palettes(OptionalDouble pore) {
        this.pore = pore;
        Arrays.fill(colourOf, NONE);
    }

    static int[] coloursOf(IndexColorModel palette) {
        return IntStream.range(0, palette.getMapSize())
                .map(index -> palette.getRGB(index) & 0xffffff)
                .toArray();
    }

    /**
     * TIFF lists all reds, then greens, then blues, in 16 bits. Writers widen a byte by 256 or by 257, and some not at
     * all. ImageIO knows only the second way.
     */
    static int[] coloursOf(TIFFField map) {
        int[] levels = map.getAsInts();
        int shift = Arrays.stream(levels).allMatch(level -> level < 256) ? 0 : 8;
        int count = levels.length / 3;
        return IntStream.range(0, count)
                .map(k ->
                        (levels[k] >> shift) << 16 | (levels[count + k] >> shift) << 8 | levels[2 * count + k] >> shift)
                .toArray();
    }

    void startSlice(int[] listed) {
        if (colours.length == 0 && pore.isPresent()) {
            byIndex = pore.getAsDouble() < listed.length
                    && Arrays.stream(listed).noneMatch(colour -> brightness(colour) == pore.getAsDouble());
        } else if (byIndex && !Arrays.equals(listed, colours)) {
            throw new Unreadable("the slices' palettes differ, so the pore value must be a brightness,"
                    + " such as 0 for black or 255 for white");
        }
        colours = listed;
    }

    void convert(double[] line) {
        for (int x = 0; x < line.length && !byIndex; x++) {
            if (line[x] >= colours.length) {
                throw new Unreadable("a pixel has the index " + (int) line[x] + ", past its palette");
            }
            int colour = colours[(int) line[x]];
            int level = brightness(colour);
            if (colourOf[level] != colour && colourOf[level] != NONE) {
                throw new Unreadable(String.format(
                        "the colours #%06x and #%06x are equally bright; save it as grey values or labels",
                        colourOf[level], colour));
            }
            colourOf[level] = colour;
            line[x] = level;
        }
    }

    /** The luma of ITU-R BT.601. */
    private static int brightness(int colour) {
        return (299 * (colour >> 16) + 587 * (colour >> 8 & 0xff) + 114 * (colour & 0xff) + 500) / 1000;
    }

    /** A palette that is whole, but does not tell the pores. */
    static final class Unreadable extends IllegalArgumentException {
        private static final long serialVersionUID = 1;

        Unreadable(String message) {
            super(message);
        }
    }
}
