package org.krylane.kernels;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import jdk.incubator.vector.DoubleVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.krylane.kernels.simd.Simd;

/** A kernel that allocates once it is warm is boxing its vectors, and is slower than its scalar twin. */
class AllocationTest {
    private static final String LAUNCHER = "@../config/jvm.options";

    /** The command line's options are for the JDKs that it runs on. */
    private static final int LAUNCHER_JDK = 25;

    /** Each width that this processor has, its older instruction sets, and a JVM without C2. */
    static Stream<String> options() {
        String launcher = Runtime.version().feature() >= LAUNCHER_JDK ? LAUNCHER + " " : "";
        Stream<String> widths = IntStream.of(128, 256, 512)
                .filter(bits -> bits <= DoubleVector.SPECIES_PREFERRED.vectorBitSize())
                .mapToObj(bits -> "-D" + Simd.WIDTH_PROPERTY + "=" + bits)
                .flatMap(width -> Stream.of(width, launcher + width).distinct());
        Stream<String> older = List.of("amd64", "x86_64").contains(System.getProperty("os.arch"))
                ? Stream.of("-XX:UseAVX=1", launcher + "-XX:UseAVX=0")
                : Stream.empty();
        return Stream.concat(Stream.concat(widths, older), Stream.of("-XX:TieredStopAtLevel=1"));
    }

    @ParameterizedTest
    @MethodSource("options")
    void noWarmKernelAllocates(String options, @TempDir Path folder) throws Exception {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of(options.split(" ")));
        // Callers then wait for the compiler, so the profiles that it sees do not depend on how busy the machine is.
        command.add("-Xbatch");
        command.addAll(List.of("--add-modules=jdk.incubator.vector", "-cp", System.getProperty("java.class.path")));
        command.add(AllocationProbe.class.getName());
        Path output = folder.resolve("output.txt");
        Process probe = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(probe.waitFor(20, TimeUnit.MINUTES)).as("it ends").isTrue();
        } finally {
            probe.destroyForcibly();
        }
        assertThat(Files.readAllLines(output)).endsWith("no allocation");
    }

    @Test
    void everyVectorKernelIsProbed() throws Exception {
        Path classes = Path.of(
                Simd.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        List<Method> kernels = new ArrayList<>();
        try (Stream<Path> files = Files.walk(classes)) {
            for (Path file : files.toList()) {
                if (file.getFileName().toString().matches("Simd\\w+\\.class")) {
                    String name = classes.relativize(file).toString().replace(".class", "");
                    Class<?> type = Class.forName(name.replace(File.separatorChar, '.'));
                    List<String> own = Stream.of(type.getDeclaredMethods())
                            .map(Method::getName)
                            .toList();
                    Stream.of(type.getInterfaces()[0].getMethods())
                            .filter(method -> own.contains(method.getName()))
                            .forEach(kernels::add);
                }
            }
        }
        kernels.removeIf(method -> Modifier.isStatic(method.getModifiers()));
        assertThat(KernelCall.all()).extracting(KernelCall::method).hasSameElementsAs(kernels);
    }
}
