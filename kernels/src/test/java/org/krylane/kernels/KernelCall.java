package org.krylane.kernels;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.krylane.kernels.cells.CellGraph;
import org.krylane.kernels.cells.CellMatrix;
import org.krylane.kernels.cells.StokesRows;
import org.krylane.kernels.dense.BlockSubstitution;
import org.krylane.kernels.dense.ComplexStrips;
import org.krylane.kernels.dense.StripKernels;
import org.krylane.kernels.matrix.Csr;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.matrix.GridMatrix;
import org.krylane.kernels.matrix.Groups;
import org.krylane.kernels.matrix.LinkKernels;
import org.krylane.kernels.multivector.MultivectorKernels;
import org.krylane.kernels.multivector.MultivectorKernels.Interleaved;
import org.krylane.kernels.simd.Simd;
import org.krylane.kernels.spgemm.SpgemmArguments;
import org.krylane.kernels.spmv.FloatBlocks;
import org.krylane.kernels.sweep.Stretch;

/** A call of the kernel that a solve would use, with its arguments bound. Reflection reaches into each package. */
record KernelCall(Method method, MethodHandle bound) {
    private static final String PACKAGE = "org.krylane.kernels.";

    /** The rows of a call. They leave a tail at every width, and room on both sides for neighbours. */
    private static final int FROM = 16;

    private static final int TO = FROM + 109;
    private static final int SIZE = 1024;

    /** Calls that take every kernel through each of its vector loops. */
    static List<KernelCall> all() {
        return Stream.of(
                        dense(),
                        strips("DOUBLES", KernelCall::doubles),
                        strips("FLOATS", KernelCall::floats),
                        complexStrips(ComplexStrips.doubles(false), KernelCall::doubles),
                        complexStrips(ComplexStrips.floats(false), KernelCall::floats),
                        columns(),
                        peaks(),
                        mixed(),
                        products(),
                        blocks(),
                        multivectors(),
                        sweeps(),
                        slices(),
                        lines(),
                        links(),
                        rotations(),
                        redBlack(),
                        cells())
                .flatMap(List::stream)
                .toList();
    }

    /** Returns the kernel's result, or zero if it has none. The JIT may remove a loop whose result is dropped. */
    double run() {
        try {
            return (double) bound.invokeExact();
        } catch (Throwable e) {
            throw new IllegalStateException(this + " failed", e);
        }
    }

    @Override
    public String toString() {
        return method.getDeclaringClass().getSimpleName() + "." + method.getName();
    }

    private static List<KernelCall> dense() {
        Object kernels = constant("vector.DenseKernels", "BEST");
        return List.of(
                of(kernels, "dot", doubles(), doubles(), FROM, TO),
                of(kernels, "dots", doubles(), doubles(), doubles(), doubles(), 0, FROM, TO),
                of(kernels, "step", 0.5, doubles(), doubles(), doubles(), doubles(), FROM, TO),
                of(kernels, "combine", 0.5, doubles(), 2.0, doubles(), doubles(), FROM, TO),
                of(kernels, "multiply", doubles(), doubles(), doubles(), FROM, TO),
                of(kernels, "largest", doubles(), FROM, TO),
                of(kernels, "scaledNorms", doubles(), doubles(), doubles(), doubles(), doubles(), 0, FROM, TO),
                of(kernels, "dot4", doubles(4), 0, doubles(), doubles(), 0, FROM, TO),
                of(kernels, "axpy4", doubles(), doubles(4), 0, 0.5, doubles(), FROM, TO));
    }

    private static List<KernelCall> strips(String precision, Supplier<Object> array) {
        Object kernels = constant("dense.Strips", precision);
        int width = BlockSubstitution.width((StripKernels<?>) kernels);
        return List.of(
                of(kernels, "multiply", 20, array.get(), 0, array.get(), 0, array.get(), 0),
                of(kernels, "multiplyVector", 20, array.get(), 0, array.get(), 0, 1, array.get(), 0),
                of(kernels, "accumulate", 20, array.get(), 0, array.get(), 0, array.get(), 0),
                of(kernels, "forward", 20, array.get(), 0, array.get(), 0, 512),
                of(kernels, "backward", 20, array.get(), 0, array.get(), 0, 512),
                of(kernels, "gather", 20, array.get(), 0, 16, new int[20], 0, array.get(), 0, width),
                of(kernels, "scatter", 20, array.get(), 0, width, new int[20], 0, array.get(), 0, 16),
                of(kernels, "solve", array.get(), 0, array.get(), 0),
                of(kernels, "scale", 20, array.get(), 0, doubles(), 0, array.get(), 0),
                of(kernels, "eliminate", 5, array.get(), 0, 256, 2, 1, doubles(), 4.0, array.get()),
                of(kernels, "largest", array.get(), 0, 512));
    }

    private static List<KernelCall> complexStrips(Object kernels, Supplier<Object> array) {
        return List.of(
                of(kernels, "multiply", 12, array.get(), 0, array.get(), 0, array.get(), 0),
                of(kernels, "multiplyVector", 12, array.get(), 0, array.get(), 0, 1, array.get(), 0),
                of(kernels, "accumulate", 12, array.get(), 0, array.get(), 0, array.get(), 0),
                of(kernels, "scale", 12, array.get(), 0, doubles(), 0, array.get(), 0));
    }

    private static List<KernelCall> columns() {
        Object kernels = constant("dense.ColumnKernels", "BEST");
        return List.of(
                of(kernels, "dots", doubles(4), 0, FROM, TO, doubles(), 0, doubles(), 0, doubles()),
                of(kernels, "accumulate", doubles(4), 0, FROM, TO, doubles(), 0, doubles(), 0));
    }

    private static List<KernelCall> peaks() {
        Object kernels = constant("dense.PeakKernels", "BEST");
        return List.of(
                of(kernels, "doubles", 20, 0.01, doubles(), doubles()),
                of(kernels, "floats", 20, 0.01f, floats(), floats()));
    }

    private static List<KernelCall> mixed() {
        Object kernels = constant("vector.MixedKernels", "BEST");
        return List.of(
                of(kernels, "dot4", floats(3), 0, 3, doubles(), doubles(), FROM, TO),
                of(kernels, "axpy4", doubles(), floats(3), 0, 3, 0.5, doubles(), FROM, TO),
                of(kernels, "dot", floats(), floats(), FROM, TO));
    }

    private static List<KernelCall> products() {
        Object kernels = constant("spmv.SpmvKernels", "BEST");
        List<KernelCall> calls = new ArrayList<>();
        for (int count : new int[] {3, 5, 7}) {
            int[] offset = multiples(1, count);
            calls.add(
                    of(kernels, "diagonals", doubles(count), offset, offset, 0, count, doubles(), doubles(), FROM, TO));
        }
        int[] start = multiples(3, SIZE);
        int[] column = multiples(1, SIZE);
        calls.add(of(kernels, "slices", start, column, doubles(), doubles(), doubles(), FROM, TO));
        for (int width = 1; width <= 3; width++) {
            for (int height : new int[] {2, Math.min(3, Simd.LANES)}) {
                calls.add(of(
                        kernels,
                        "blocks",
                        width,
                        multiples(height, 30),
                        start,
                        column,
                        doubles(),
                        doubles(),
                        doubles()));
            }
        }
        calls.add(of(kernels, "grouped", multiples(1, 80), multiples(24, 11), column, doubles(), doubles(), doubles()));
        return calls;
    }

    private static List<KernelCall> blocks() {
        List<KernelCall> calls = new ArrayList<>();
        for (int width = 1; width <= 3; width++) {
            FloatBlocks a = new FloatBlocks(new int[] {0, 20}, 6, width);
            calls.add(of(constant("spmv.FloatBlockKernels", "BEST"), "multiply", a, 0, doubles(), doubles()));
            calls.add(
                    of(constant("spmv.FloatBlockKernels", "BEST"), "subtractEach", a, 0, 0.5, doubles(), doubles(), 0));
        }
        Object u = SpgemmArguments.panel(doubles(), 4, 6);
        Object v = SpgemmArguments.panel(doubles(), 4, 20);
        calls.add(of(constant("spgemm.SpgemmKernels", "BEST"), "addProduct", u, v, multiples(8, 20), doubles()));
        return calls;
    }

    private static List<KernelCall> multivectors() {
        int[] groups = multiples(3 * MultivectorKernels.GROUP, 3);
        long[] entries = IntStream.range(0, groups[2])
                .mapToLong(k -> Double.doubleToLongBits(0.25) | k)
                .toArray();
        Interleaved t = new Interleaved(entries, 63, new char[] {0, 1, 2, 3, 4, 5, 6, 7}, groups);
        Csr a = Samples.scattered(100, 100, 1);
        return List.of(
                of(MultivectorKernels.BEST, "multiply", a, false, doubles(), doubles(), 0, 100),
                of(MultivectorKernels.BEST, "subtract", t, doubles(), FROM, doubles(), doubles(), doubles(), FROM));
    }

    private static List<KernelCall> sweeps() {
        Object kernels = constant("sweep.SweepKernels", "BEST");
        List<KernelCall> calls = new ArrayList<>();
        for (int step : new int[] {1, -1}) {
            for (int far = 0; far < 4; far++) {
                int[] offset = IntStream.range(0, far).map(k -> -step * (8 + k)).toArray();
                Stretch stretch =
                        new Stretch(step, far % 2 == 0 ? null : doubles(), doubles(), 0, doubles(far), offset);
                calls.add(of(kernels, "sweep", stretch, 0.5, doubles(), doubles(), FROM, TO));
            }
        }
        return calls;
    }

    private static List<KernelCall> slices() {
        Object kernels = constant("sweep.SliceKernels", "BEST");
        int width = 2 * Simd.LANES;
        Object t = construct("sweep.Slices", multiples(2 * width, 4), multiples(1, 6 * width), floats(), 0, width);
        return List.of(
                of(kernels, "subtract", t, 0, 3, floats(), floats(), floats()),
                of(kernels, "relax", t, 0, 3, floats(), floats(), floats(), floats()),
                of(kernels, "relaxEach", t, 0, 3, floats(), floats(), floats(), floats()));
    }

    private static List<KernelCall> lines() {
        Object kernels = constant("tridiagonal.LineKernels", "BEST");
        Object sides = construct("tridiagonal.LineKernels$Sides", doubles(), doubles(), 1);
        return List.of(
                of(kernels, "forward", doubles(), doubles(), doubles(), doubles(), TO, TO, 2 * TO),
                of(kernels, "backward", doubles(), doubles(), TO, FROM, TO),
                of(kernels, "couple", sides, doubles(), doubles(), doubles(), FROM, TO));
    }

    private static List<KernelCall> links() {
        GridMatrix a = Samples.grid(new Grid(7, 6, 5), false, 1);
        return List.of(
                of(LinkKernels.BEST, "add", a, 1, doubles(), 0, FROM, TO),
                of(LinkKernels.BEST, "weigh", a, 1, 0.02, new LinkKernels.Weights(), FROM, TO));
    }

    private static List<KernelCall> rotations() {
        Object kernels = constant("givens.GivensKernels", "BEST");
        return List.of(
                of(kernels, "rotate", 0.6, 0.8, doubles(), doubles(), FROM, TO),
                of(kernels, "eliminate", Samples.vector(4 * 35, 1), Samples.vector(4 * 35, 2), 1, 35));
    }

    private static List<KernelCall> redBlack() {
        Object kernels = constant("redblack.RedBlackKernels", "BEST");
        List<KernelCall> calls = new ArrayList<>();
        for (int links : new int[] {4, 6}) {
            int[] offset = multiples(1, links);
            Object colour = construct("redblack.Colour", floats(), floats(links), offset, offset);
            calls.add(of(kernels, "start", colour, floats(), floats(), 0, 128));
            calls.add(of(kernels, "relax", colour, floats(), floats(), 0, 128));
            calls.add(of(kernels, "residual", colour, floats(), floats(), floats(), 0, 128));
        }
        return calls;
    }

    private static List<KernelCall> cells() {
        Object kernels = constant("cells.CellKernels", "FOUR_LANES");
        int rows = 30;
        int[] start = multiples(CellGraph.SIDES, rows + 1);
        start[rows]++; // one row has a seventh neighbour
        CellGraph graph = new CellGraph(rows, rows / 2, rows, 0, start, multiples(1, start[rows]));
        CellMatrix a = new CellMatrix(graph, 4, multiples(4, rows), floats());
        StokesRows stokes = new StokesRows(graph, a.at(), doubles());
        int[] aggregateOf = IntStream.range(0, rows).map(row -> row / 3).toArray();
        float[] x = floats();
        return List.of(
                of(kernels, "start", a, floats(), floats(), 0, rows),
                of(kernels, "sweep", a, floats(), x, x, 0, rows),
                of(kernels, "sweep", a, floats(), x, floats(), 0, rows),
                of(kernels, "prolong", a, aggregateOf, floats(), floats(), 0, rows),
                of(kernels, "restrict", 4, Groups.of(aggregateOf, rows / 3), floats(), floats(), 0, rows / 3),
                of(constant("cells.StokesRows", "BEST"), "multiply", stokes, doubles(), doubles(), 0, rows));
    }

    private static KernelCall of(Object kernels, String name, Object... arguments) {
        Class<?> type = kernels.getClass();
        while (type.getInterfaces().length == 0) {
            type = type.getSuperclass();
        }
        Method method = Arrays.stream(type.getInterfaces()[0].getMethods())
                .filter(candidate -> candidate.getName().equals(name))
                .findFirst()
                .orElseThrow();
        method.setAccessible(true);
        try {
            MethodHandle handle = MethodHandles.lookup().unreflect(method).bindTo(kernels);
            MethodHandle bound = MethodHandles.insertArguments(handle, 0, arguments);
            return new KernelCall(method, MethodHandles.explicitCastArguments(bound, methodType(double.class)));
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Object constant(String type, String name) {
        try {
            Field field = Class.forName(PACKAGE + type).getDeclaredField(name);
            field.setAccessible(true);
            return field.get(null);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Object construct(String type, Object... components) {
        try {
            Constructor<?> constructor = Class.forName(PACKAGE + type).getDeclaredConstructors()[0];
            constructor.setAccessible(true);
            return constructor.newInstance(components);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static int[] multiples(int factor, int count) {
        return IntStream.range(0, count).map(k -> k * factor).toArray();
    }

    private static double[] doubles() {
        return Samples.vector(SIZE, 1);
    }

    private static double[][] doubles(int count) {
        return Stream.generate(KernelCall::doubles).limit(count).toArray(double[][]::new);
    }

    private static float[] floats() {
        double[] values = doubles();
        float[] floats = new float[SIZE];
        IntStream.range(0, SIZE).forEach(i -> floats[i] = (float) values[i]);
        return floats;
    }

    private static float[][] floats(int count) {
        return Stream.generate(KernelCall::floats).limit(count).toArray(float[][]::new);
    }
}
