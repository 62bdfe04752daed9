package org.krylane.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A process that a test has run to its end. */
public record Launch(int status, String out, String err) {
    public static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    public static Launch of(List<String> command, Map<String, String> environment)
            throws IOException, InterruptedException {
        Path out = Files.createTempFile("out", ".txt");
        Path err = Files.createTempFile("err", ".txt");
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().putAll(environment);
        Process process =
                builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
        try {
            process.getOutputStream().close();
            assertThat(process.waitFor(4, TimeUnit.MINUTES)).as("it ends").isTrue();
            return new Launch(process.exitValue(), Files.readString(out), Files.readString(err));
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
            Files.delete(out);
            Files.delete(err);
        }
    }

    /** The words that start so many ranks on this machine, whatever its cores. */
    public static List<String> mpirun(int ranks) {
        Needs.require(Files.isExecutable(Path.of("/usr/bin/mpirun")), "Open MPI: run native-bridge/install-peers");
        return List.of(
                "mpirun",
                "-q",
                "--allow-run-as-root",
                "--oversubscribe",
                "--bind-to",
                "none",
                "--mca",
                "btl",
                "self,vader",
                "--mca",
                "mpi_yield_when_idle",
                "1",
                "-np",
                Integer.toString(ranks));
    }

    /** Runs a program with the system's Python, which must have the given modules, and returns what it prints. */
    public static String python(String modules, String program, Path folder) throws IOException, InterruptedException {
        Needs.require(Files.isExecutable(Path.of("/usr/bin/python3")), "Python");
        String source = "import os, sys\ntry:\n import " + modules
                + "\nexcept ImportError:\n sys.exit(77)\nos.chdir(sys.argv[1])\n" + program;
        Launch run = of(List.of("/usr/bin/python3", "-c", source, folder.toString()), Map.of());
        Needs.require(run.status != 77, "Python with " + modules);
        assertThat(run.status).as(run.err).isZero();
        return run.out;
    }
}
