package org.krylane.kernels.sweep;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.kernels.team.Team;
import org.krylane.kernels.vector.Multivector;

/** A level's right-hand side and iterate in floats, in some order, for one vector or for a {@link Multivector}. */
public final class SliceVectors {
    /** Slices that one call of a kernel takes, so that the JIT soon finds it hot. */
    private static final int CHUNK = 256;

    final Team team;
    final int[] place;
    final int vectors;
    final float[] b;
    final float[] x;

    private final Team.Task convert = this::convert;
    private double[] natural = {};
    private float[] packed = {};
    private boolean inwards;
    private double factor;

    SliceVectors(Team team, int[] place, int places, boolean multivectors) {
        this.team = team;
        this.place = place;
        vectors = multivectors ? Multivector.WIDTH : 1;
        b = new float[Math.multiplyExact(vectors, places)];
        x = new float[b.length];
    }

    /** Vectors in the natural order, for a level that works in doubles. */
    public static SliceVectors natural(Team team, int size, boolean multivectors) {
        return new SliceVectors(team, IntStream.rangeClosed(1, size).toArray(), size + 1, multivectors);
    }

    /** The number of unknowns. */
    public int size() {
        return place.length;
    }

    public void loadRhs(double[] from) {
        convert(from, b, true, 1);
    }

    public void storeRhs(double[] to) {
        convert(to, b, false, 1);
    }

    public void loadIterate(double multiple, double[] from) {
        convert(from, x, true, multiple);
    }

    public void storeIterate(double multiple, double[] to) {
        convert(to, x, false, multiple);
    }

    private void convert(double[] doubles, float[] floats, boolean toFloats, double multiple) {
        natural = doubles;
        packed = floats;
        inwards = toFloats;
        factor = multiple;
        team.run(team.partsFor(2L * doubles.length, place.length), convert);
    }

    private void convert(int part, int parts) {
        int from = Team.share(place.length, part, parts);
        int to = Team.share(place.length, part + 1, parts);
        if (vectors > 1) {
            convertEach(from, to);
        } else if (inwards) {
            for (int row = from; row < to; row++) {
                packed[place[row]] = (float) (factor * natural[row]);
            }
        } else {
            for (int row = from; row < to; row++) {
                natural[row] = factor * packed[place[row]];
            }
        }
    }

    private void convertEach(int from, int to) {
        for (int row = from; row < to; row++) {
            for (int v = 0, at = Multivector.at(row), own = Multivector.WIDTH * place[row];
                    v < Multivector.WIDTH;
                    v++) {
                if (inwards) {
                    packed[own + v] = (float) (factor * natural[at + v]);
                } else {
                    natural[at + v] = factor * packed[own + v];
                }
            }
        }
    }

    /** out = scale (rhs - T operand) on some slices, where null stands for ones. */
    void run(Slices t, int from, int to, float[] rhs, float[] operand, float @Nullable [] scale, float[] out) {
        for (int s = from; s < to; s += CHUNK) {
            int end = Math.min(to, s + CHUNK);
            if (vectors > 1) {
                SliceKernels.BEST.relaxEach(t, s, end, rhs, operand, scale, out);
            } else if (scale == null) {
                SliceKernels.BEST.subtract(t, s, end, rhs, operand, out);
            } else {
                SliceKernels.BEST.relax(t, s, end, rhs, operand, scale, out);
            }
        }
    }
}
