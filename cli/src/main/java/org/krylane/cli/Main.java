package org.krylane.cli;

import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.krylane.bridge.mpi.Launcher;
import org.krylane.ranks.Ranks;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point. It turns every failure into one message and an exit status. */
@Command(
        name = "krylane",
        description = "Solves large sparse linear systems, least-squares problems and eigenproblems.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = CommandLine.ScopeType.INHERIT,
        usageHelpWidth = Main.HELP_WIDTH,
        exitCodeListHeading = "%nExit status:%n",
        exitCodeList = {"0:done", "1:not converged", "2:bad input or usage"})
public final class Main {
    static final int DONE = 0;
    static final int NOT_CONVERGED = 1;
    static final int BAD_INPUT = 2;

    /** The columns at which help is wrapped. */
    static final int HELP_WIDTH = 110;

    /** The options that only print a text, and so need no MPI. */
    private static final Set<String> HELP = Set.of("-h", "--help", "-V", "--version");

    /** What the JVM puts for bytes of an argument that it cannot decode. As a name, that would be another file's. */
    private static final char UNDECODED = 0xFFFD;

    private Main() {}

    /** Runs a command and exits with its status. */
    public static void main(String[] args) {
        VectorModule.load();
        System.setProperty("java.awt.headless", "true");
        // Picocli's classes are too old for the JVM's cache, so each one that it need not load saves time.
        System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
        System.setProperty("picocli.disable.closures", "true");
        PrintWriter out = new PrintWriter(System.out, true, System.out.charset());
        System.setOut(System.err); // whatever a library prints is not a result
        PrintWriter err = new PrintWriter(System.err, true, System.err.charset());
        String training = System.getProperty(Training.PROPERTY);
        System.exit(training == null ? run(args, out, err) : Training.exercise(training, out));
    }

    static int run(String[] args, PrintWriter out, PrintWriter err) {
        String command = args.length == 0 ? "" : args[0];
        boolean help = command.equals("completion")
                || Stream.of(args).takeWhile(word -> !word.equals("--")).anyMatch(HELP::contains);
        if (help && Launcher.CURRENT.isLaterRankOfMpirun()) {
            return DONE;
        }
        World world;
        try {
            world = help ? World.ALONE : World.join(message -> err.println("krylane: warning: " + message));
        } catch (IllegalArgumentException e) {
            return World.ALONE.run(
                    command, out, err, (ranks, results, warnings, failure) -> fail(failure, Failures.explain(e)));
        }
        return world.run(
                command,
                out,
                err,
                (ranks, results, warnings, failure) ->
                        execute(commandLine(command, ranks).setOut(results).setErr(warnings), args, failure));
    }

    private static int execute(CommandLine line, String[] args, Consumer<String> failure) {
        line.setParameterExceptionHandler((e, given) -> fail(
                failure,
                e.getMessage() + "; see '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'"));
        line.setExecutionExceptionHandler((e, command, parsed) -> fail(failure, Failures.explain(e)));
        try {
            for (String word : args) {
                if (word.indexOf(UNDECODED) >= 0) {
                    return fail(failure, Failures.undecoded(word));
                }
            }
            return line.execute(args);
        } catch (VirtualMachineError | LinkageError e) {
            return fail(failure, Failures.explain(e));
        } finally {
            line.getOut().flush();
        }
    }

    /** Describing a subcommand takes reflection, so when the first word names one, the others are left out. */
    static CommandLine commandLine(String firstWord, Ranks ranks) {
        Map<String, Supplier<Subcommand>> commands = new LinkedHashMap<>();
        commands.put("solve", SolveCommand::new);
        commands.put("least-squares", LeastSquaresCommand::new);
        commands.put("eigen", EigenCommand::new);
        commands.put("methods", MethodsCommand::new);
        commands.put("info", InfoCommand::new);
        commands.put("generate", GenerateCommand::new);
        commands.put("compare", CompareCommand::new);
        commands.put("perm", PermCommand::new);
        commands.put("diffuse", DiffuseCommand::new);
        commands.put("darcy", DarcyCommand::new);
        commands.put("study", StudyCommand::new);
        commands.put("bench", BenchCommand::new);
        commands.put("tune", TuneCommand::new);
        commands.put("regret", RegretCommand::new);
        CommandLine line = new CommandLine(new Main());
        commands.forEach((name, command) -> {
            if (name.equals(firstWord) || !commands.containsKey(firstWord)) {
                line.addSubcommand(name, command.get().on(ranks));
            }
        });
        if (!commands.containsKey(firstWord)) {
            CommandLine completion = new CommandLine(new AutoComplete.GenerateCompletion());
            completion.getCommandSpec().usageMessage().description("Prints a completion script for bash and zsh.");
            line.addSubcommand("completion", completion);
        }
        return line.setExpandAtFiles(false);
    }

    private static int fail(Consumer<String> failure, String message) {
        failure.accept(message);
        return BAD_INPUT;
    }

    /** The version in the jar's manifest. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "krylane " + Objects.toString(Main.class.getPackage().getImplementationVersion(), "")
            };
        }
    }
}
