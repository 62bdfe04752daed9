package org.krylane.perf.study;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.krylane.perf.Jvm;

/** Runs a program of a study under {@code mpirun}. Its last argument is a file, into which it writes its figures. */
final class Probe {
    private Probe() {}

    static Map<String, Double> onRanks(int ranks, Class<?> program, String... arguments) throws IOException {
        Path file = Files.createTempFile("krylane-", ".txt");
        try {
            List<String> command = new ArrayList<>(List.of(
                    "mpirun",
                    "--allow-run-as-root",
                    "--oversubscribe",
                    "--bind-to",
                    "none",
                    "-np",
                    Integer.toString(ranks)));
            command.addAll(Jvm.command(program.getName(), "-XX:MaxRAMPercentage=" + 80.0 / ranks));
            command.addAll(List.of(arguments));
            command.add(file.toString());
            Jvm.run(command, "this study needs Open MPI's mpirun: run native-bridge/install-peers");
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
