package org.krylane.perf;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Starts other JVMs like this one. */
public final class Jvm {
    private Jvm() {}

    /**
     * This JVM's options, with the Vector API and native access, and without the start-up cache, which those would
     * spoil.
     */
    public static Stream<String> options() {
        return Stream.concat(
                ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                        .filter(argument ->
                                !argument.startsWith("-XX:AOT") && !argument.startsWith("-XX:SharedArchiveFile")),
                Stream.of("--add-modules=jdk.incubator.vector", "--enable-native-access=ALL-UNNAMED"));
    }

    /** The program that starts one. */
    public static String java() {
        return Path.of(System.getProperty("java.home"), "bin", "java").toString();
    }

    public static List<String> command(String mainClass, String... more) {
        return Stream.of(
                        Stream.of(java()),
                        options(),
                        Stream.of(more),
                        Stream.of("-cp", System.getProperty("java.class.path"), mainClass))
                .flatMap(Function.identity())
                .toList();
    }

    /** Runs a command, and returns what it has printed. {@code advice} is the message if it cannot be started. */
    public static String run(List<String> command, String advice) throws IOException {
        Process process;
        try {
            ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
            builder.environment().putAll(System.getenv()); // without what a running MPI has added to the C environment
            process = builder.start();
        } catch (IOException e) {
            throw new IOException(advice, e);
        }
        Thread stop = new Thread(process::destroy);
        Runtime.getRuntime().addShutdownHook(stop);
        process.getOutputStream().close();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        int status = process.onExit().join().exitValue();
        Runtime.getRuntime().removeShutdownHook(stop);
        if (status != 0) {
            throw new IOException(command.getFirst() + " ended with status " + status + ": " + output.strip());
        }
        return output;
    }
}
