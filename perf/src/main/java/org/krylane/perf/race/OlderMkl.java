package org.krylane.perf.race;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.adapter.StoredMatrix;
import org.krylane.bridge.mkl.Mkl;
import org.krylane.kernels.matrix.Csr;
import org.krylane.perf.Jvm;
import org.krylane.perf.Operand;

/**
 * Runs MKL's configurations on the older MKL that has tuned code for AMD processors. One process cannot hold two
 * versions, so another JVM keeps a copy of the test case and times each run that it is asked for, while this one waits.
 */
final class OlderMkl implements AutoCloseable {
    private final TestCase testCase;
    private @Nullable Connection connection;

    private record Connection(Process process, ObjectOutputStream requests, ObjectInputStream answers) {}

    OlderMkl(TestCase testCase) {
        this.testCase = testCase;
    }

    /** Reads the other JVM's answer. */
    private interface Reply<T> {
        T read(ObjectInputStream in) throws IOException, ClassNotFoundException;
    }

    /** The same configurations of a competitor, on the older MKL. There are none if it is not installed. */
    List<Configuration> twinsOf(Competitor competitor, List<Configuration> configurations) {
        Reply<TimedRun> reply =
                in -> new TimedRun((double[]) in.readObject(), in.readInt(), in.readDouble(), in.readDouble());
        return twins(competitor, configurations.size())
                .mapToObj(k -> new Configuration(
                        configurations.get(k).settings() + ", " + Mkl.OLDER_NAME,
                        () -> run(competitor, k, false, reply)))
                .toList();
    }

    /** The same for those that are timed phase by phase. */
    List<PhasedConfiguration> phasedTwinsOf(Competitor competitor, List<PhasedConfiguration> configurations) {
        Reply<Turn> reply = in -> new Turn((double[]) in.readObject(), in.readLong(), (double[]) in.readObject());
        return twins(competitor, configurations.size())
                .mapToObj(k -> new PhasedConfiguration(
                        configurations.get(k).settings() + ", " + Mkl.OLDER_NAME,
                        () -> run(competitor, k, true, reply)))
                .toList();
    }

    private static IntStream twins(Competitor competitor, int configurations) {
        return IntStream.range(0, competitor.isMkl() && Mkl.hasOlderVersion() ? configurations : 0);
    }

    private <T> T run(Competitor competitor, int configuration, boolean phased, Reply<T> reply) {
        try {
            connection = connection == null ? connect() : connection;
            connection.requests.writeUTF(competitor.name());
            connection.requests.writeInt(configuration);
            connection.requests.writeBoolean(phased);
            connection.requests.flush();
            ObjectInputStream in = connection.answers;
            if (!in.readBoolean()) {
                throw new IllegalArgumentException(in.readUTF());
            }
            return reply.read(in);
        } catch (IOException | ClassNotFoundException e) {
            close();
            throw new IllegalArgumentException("the process that runs " + Mkl.OLDER_NAME + " has failed: " + e, e);
        }
    }

    private Connection connect() throws IOException {
        Process process = new ProcessBuilder(Jvm.command(OlderMkl.class.getName(), Mkl.OLDER_OPTION))
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        ObjectOutputStream out = writer(process.getOutputStream());
        Csr a = testCase.a().rows().own();
        for (Object array : List.of(a.start(), a.index(), a.value(), testCase.b())) {
            out.writeObject(array);
        }
        out.writeDouble(testCase.tolerance());
        out.writeInt(testCase.threads());
        out.flush();
        return new Connection(process, out, reader(process.getInputStream()));
    }

    /** The other JVM. It ends when its input does. */
    public static void main(String[] arguments) throws IOException, ClassNotFoundException {
        ObjectOutputStream out = writer(new FileOutputStream(FileDescriptor.out)); // System.out would hide failures
        ObjectInputStream in = reader(System.in);
        int[] start = (int[]) in.readObject();
        int rows = start.length - 1;
        Csr a = new Csr(rows, rows, start, (int[]) in.readObject(), (double[]) in.readObject());
        TestCase testCase =
                new TestCase(Operand.of(StoredMatrix.of(a)), (double[]) in.readObject(), in.readDouble(), in.readInt());
        while (true) {
            answer(testCase, in, out);
            out.reset(); // or the stream would keep every answer
            out.flush();
        }
    }

    private static void answer(TestCase testCase, ObjectInputStream in, ObjectOutputStream out) throws IOException {
        Competitor competitor = Competitor.valueOf(in.readUTF());
        int configuration = in.readInt();
        boolean phased = in.readBoolean();
        try {
            if (phased) {
                Turn turn = competitor
                        .phasedConfigurations(testCase)
                        .get(configuration)
                        .turn()
                        .get();
                out.writeBoolean(true);
                out.writeObject(turn.x());
                out.writeLong(turn.entries());
                out.writeObject(turn.seconds());
            } else {
                TimedRun run = competitor
                        .configurations(testCase)
                        .get(configuration)
                        .solve()
                        .get();
                out.writeBoolean(true);
                out.writeObject(run.x());
                out.writeInt(run.iterations());
                out.writeDouble(run.setupSeconds());
                out.writeDouble(run.solveSeconds());
            }
        } catch (IllegalArgumentException e) {
            out.writeBoolean(false);
            out.writeUTF(Objects.toString(e.getMessage()));
        }
    }

    private static ObjectOutputStream writer(OutputStream stream) throws IOException {
        ObjectOutputStream out = new ObjectOutputStream(new BufferedOutputStream(stream));
        out.flush();
        return out;
    }

    /** Reads arrays of numbers, and no other objects. */
    private static ObjectInputStream reader(InputStream stream) throws IOException {
        ObjectInputStream in = new ObjectInputStream(new BufferedInputStream(stream));
        in.setObjectInputFilter(ObjectInputFilter.Config.createFilter("!*"));
        return in;
    }

    @Override
    public void close() {
        if (connection != null) {
            connection.process.destroy();
            connection = null;
        }
    }
}
