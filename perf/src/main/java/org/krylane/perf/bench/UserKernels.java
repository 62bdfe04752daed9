package org.krylane.perf.bench;

import java.io.File;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationTargetException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.krylane.kernels.checked.Checks;
import org.krylane.operator.Probes;

/**
 * Users' own kernels, which are timed only once they agree with the plain loops. They need no type of Krylane's.
 *
 * @param classPath the folders and jars that hold them
 */
public record UserKernels(List<String> names, String classPath) {
    public static final UserKernels NONE = new UserKernels(List.of(), "");

    /** Results may differ by these shares of the largest one, since sums may be taken in any order. */
    private static final double IN_DOUBLES = 1e-10;

    private static final double IN_FLOATS = 1e-4;

    /** @throws IllegalStateException if the class cannot be used, or is wrong */
    static Implementation prepare(String name, String classPath, Contract contract) {
        ToDoubleBiFunction<double[], double[]> kernel = create(load(name, classPath), contract);
        double error = 0;
        // A second call, on other numbers, shows what the first has left behind.
        for (int seed = 3; seed < 7; seed += 2) {
            error = Math.max(error, errorOf(name, kernel, contract, seed));
        }
        double[] kept = new double[1]; // or the JIT could leave out the work for a result that nobody reads
        return new Implementation(
                name,
                error <= IN_DOUBLES ? "double" : "float",
                () -> {},
                () -> kept[0] = kernel.applyAsDouble(contract.x(), contract.y()),
                contract.traffic(),
                contract.traffic(),
                contract.flops());
    }

    @SuppressWarnings("unchecked") // a class with other type arguments fails at its first call
    private static ToDoubleBiFunction<double[], double[]> create(Class<?> type, Contract contract) {
        String name = type.getName();
        Class<?> wanted = contract.returnsValue() ? ToDoubleBiFunction.class : BiConsumer.class;
        if (!wanted.isAssignableFrom(type)) {
            throw new IllegalStateException(name + " must implement " + wanted.getName() + "<double[], double[]>");
        }
        Class<?>[] parameters = contract.arguments().stream()
                .map(argument ->
                        MethodType.methodType(argument.getClass()).unwrap().returnType())
                .toArray(Class<?>[]::new);
        try {
            Object made = type.getConstructor(parameters)
                    .newInstance(
                            contract.arguments().stream().map(UserKernels::copy).toArray());
            return contract.returnsValue()
                    ? (ToDoubleBiFunction<double[], double[]>) made
                    : Contract.returningZero((BiConsumer<double[], double[]>) made);
        } catch (InvocationTargetException e) {
            throw new IllegalStateException("the constructor of " + name + " has thrown " + e.getCause(), e);
        } catch (ReflectiveOperationException e) {
            String list = Arrays.stream(parameters).map(Class::getSimpleName).collect(Collectors.joining(", "));
            throw new IllegalStateException(name + " must be public, with a public constructor (" + list + ")", e);
        }
    }

    private static Class<?> load(String name, String classPath) {
        try {
            List<URL> places = new ArrayList<>();
            for (String place : classPath.split(File.pathSeparator, -1)) {
                places.add(Path.of(place).toUri().toURL());
            }
            return Class.forName(
                    name, true, new URLClassLoader(places.toArray(URL[]::new), UserKernels.class.getClassLoader()));
        } catch (ClassNotFoundException | MalformedURLException e) {
            throw new IllegalStateException("there is no class " + name + " on the class path '" + classPath + "'", e);
        } catch (LinkageError e) {
            throw new IllegalStateException(name + " cannot be loaded: " + e, e);
        }
    }

    /** So that a class may change its arguments without changing anyone else's. */
    private static Object copy(Object argument) {
        if (argument instanceof int[] indices) {
            return indices.clone();
        }
        return argument instanceof double[] values ? values.clone() : argument;
    }

    private static double errorOf(
            String name, ToDoubleBiFunction<double[], double[]> kernel, Contract contract, int seed) {
        double[] x = Probes.random(contract.x().length, seed);
        double[] y = Probes.random(contract.y().length, seed + 1);
        double[] rightX = x.clone();
        double[] rightY = y.clone();
        double[] rightValue = {contract.twin().applyAsDouble(rightX, rightY)};
        double[] value = new double[1];
        try {
            value[0] = kernel.applyAsDouble(x, y);
        } catch (RuntimeException e) {
            throw new IllegalStateException(name + " has thrown " + e, e);
        }
        return DoubleStream.of(
                        compare(name + ": the first array", x, rightX),
                        compare(name + ": the second array", y, rightY),
                        compare(name + ": the result", value, rightValue))
                .max()
                .orElseThrow();
    }

    private static double compare(String what, double[] found, double[] right) {
        double size = Math.max(Checks.largest(right), Double.MIN_NORMAL);
        double error = 0;
        for (int i = 0; i < right.length; i++) {
            error = Math.max(error, Math.abs(found[i] - right[i]) / size);
            if (!(error <= IN_FLOATS)) {
                throw new IllegalStateException(what + (right.length > 1 ? " at index " + i : "") + " is " + found[i]
                        + ", but the plain loop gives " + right[i]);
            }
        }
        return error;
    }
}
