package org.krylane.perf.study;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.krylane.perf.Jvm;

/** Runs a program of a study in new JVMs. Its last argument is a file, into which it writes its figures. */
final class Probe {
    private Probe() {}

    static Map<String, Double> alone(Class<?> program, String... arguments) throws IOException {
        return run(Jvm.command(program.getName()), arguments, "this study could not start another JVM");
    }

    static Map<String, Double> onRanks(int ranks, Class<?> program, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                "mpirun",
                "--allow-run-as-root",
                "--oversubscribe",
                "--bind-to",
                "none",
                "-np",
                Integer.toString(ranks)));
        command.addAll(Jvm.command(program.getName(), "-XX:MaxRAMPercentage=" + 80.0 / ranks));
        return run(command, arguments, "this study needs Open MPI's mpirun: run native-bridge/install-peers");
    }

    static double figure(Map<String, Double> figures, String name) {
        return Objects.requireNonNull(figures.get(name), name);
    }

    private static Map<String, Double> run(List<String> program, String[] arguments, String advice) throws IOException {
        Path file = Files.createTempFile("krylane-", ".txt");
        try {
            List<String> command = new ArrayList<>(program);
            command.addAll(List.of(arguments));
            command.add(file.toString());
            Jvm.run(command, advice);
            return Files.readAllLines(file).stream()
                    .map(line -> line.split("=", 2))
                    .collect(Collectors.toMap(pair -> pair[0], pair -> Double.valueOf(pair[1])));
        } finally {
            Files.deleteIfExists(file);
        }
    }

    /** What the program's first rank calls at its end. */
    static void report(String[] arguments, Map<String, Double> figures) throws IOException {
        Files.write(
                Path.of(arguments[arguments.length - 1]),
                figures.entrySet().stream().map(Object::toString).toList());
    }
}
