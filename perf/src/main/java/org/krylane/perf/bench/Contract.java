package org.krylane.perf.bench;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleBiFunction;

/**
 * What a user's class must do to stand for a kernel. It is made with these arguments, and then works on two arrays.
 *
 * @param twin the plain loops that say what is right. They return 0 if the kernel returns nothing
 * @param traffic the bytes that a run moves if the data stay as they are given
 */
record Contract(
        List<Object> arguments,
        double[] x,
        double[] y,
        boolean returnsValue,
        ToDoubleBiFunction<double[], double[]> twin,
        long traffic,
        long flops) {

    /** That of a sparse kernel which returns nothing. */
    static Contract of(Fixture f, long traffic, BiConsumer<double[], double[]> twin, Object... arguments) {
        return new Contract(List.of(arguments), f.x, f.y, false, returningZero(twin), traffic, 0);
    }

    static ToDoubleBiFunction<double[], double[]> returningZero(BiConsumer<double[], double[]> work) {
        return (x, y) -> {
            work.accept(x, y);
            return 0;
        };
    }
}
