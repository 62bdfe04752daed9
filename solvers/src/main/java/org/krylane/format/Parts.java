package org.krylane.format;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.krylane.storage.Interleaved;

/**
 * What a file holds, as its real and its imaginary part.
 *
 * @param imaginary null if the file says that its values are real
 */
public record Parts<T>(T real, @Nullable T imaginary) {
    /** What is done to each part. */
    @FunctionalInterface
    public interface Step<T, R> {
        R apply(T part) throws IOException;
    }

    public static <T> Parts<T> ofReal(T real) {
        return new Parts<>(real, null);
    }

    /** The parts of values that have one each, or two side by side. */
    static Parts<double[]> split(double[] numbers, int parts) {
        return parts == 1 ? ofReal(numbers) : new Parts<>(Interleaved.part(numbers, 0), Interleaved.part(numbers, 1));
    }

    public <R> Parts<R> map(Step<T, R> step) throws IOException {
        return new Parts<>(step.apply(real), imaginary == null ? null : step.apply(imaginary));
    }
}
