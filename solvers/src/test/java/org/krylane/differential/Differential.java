package org.krylane.differential;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.krylane.Factorisation.Kind;
import org.krylane.Factorisation.Precision;
import org.krylane.differential.SolverTrial.Use;

/**
 * Runs seeds against the oracle. Each makes a series of matrices, which goes through every use. It needs no JUnit:
 *
 * <pre>
 * Differential FIRST COUNT [LISTED]   runs a range, and lists so many failing seeds for each check
 * Differential SEED                   prints the seed's systems, every call with its outcome, and the failures
 * </pre>
 */
public final class Differential {
    private Differential() {}

    /** Ends with status 1 if a check fails. */
    public static void main(String[] arguments) {
        long first = Long.parseLong(arguments[0]);
        Tally tally;
        if (arguments.length == 1) {
            System.out.print(systems(first));
            tally = new Tally(Integer.MAX_VALUE, line -> System.out.println(line.get()));
            run(first, tally);
            System.out.println();
        } else {
            tally = run(
                    first, Integer.parseInt(arguments[1]), arguments.length > 2 ? Integer.parseInt(arguments[2]) : 3);
        }
        System.out.println(tally);
        System.exit(tally.failures() == 0 ? 0 : 1);
    }

    static Tally run(long first, int count, int listed) {
        Tally tally = new Tally(listed);
        for (long seed = first; seed < first + count; seed++) {
            run(seed, tally);
        }
        return tally;
    }

    private static void run(long seed, Tally tally) {
        List<Step> steps = Series.of(seed);
        steps.forEach(step -> tally.countMatrix(step.oracle().verdict().name().toLowerCase(Locale.ROOT)));
        Dice dice = new Dice(seed).of("uses");
        String name = "seed " + seed;
        for (Use use : Use.values()) {
            if (use != Use.NAMED || dice.chance(0.25)) {
                new SolverTrial(use, dice.of(use.name())).run(steps, tally, name);
            }
        }
        for (Kind kind : Kind.values()) {
            if (kind != Kind.AUTO || dice.chance(0.25)) {
                new FactorisationTrial(kind, Precision.DOUBLE, dice.of(kind.name())).run(steps, tally, name);
            }
        }
        if (dice.chance(0.5)) {
            Kind kind = steps.get(0).oracle().isSymmetric() ? dice.pick(Kind.values()) : Kind.LU;
            new FactorisationTrial(kind, Precision.FLOAT, dice.of("floats")).run(steps, tally, name);
        }
    }

    /** Returns a seed's matrices in Matrix Market form, each followed by its units, right-hand sides and solutions. */
    static String systems(long seed) {
        StringBuilder text = new StringBuilder();
        for (Step step : Series.of(seed)) {
            int n = step.a().rows();
            text.append("%%MatrixMarket matrix coordinate real general\n% " + describe(step) + "\n");
            text.append(n + " " + n + " " + step.a().nonzeros() + "\n");
            Draft.of(step.a()).forEach((i, j, value) -> text.append((i + 1) + " " + (j + 1) + " " + value + "\n"));
            text.append("% row units = " + Arrays.toString(step.oracle().units().row()) + "\n");
            text.append(
                    "% column units = " + Arrays.toString(step.oracle().units().column()) + "\n");
            Stream.concat(step.loads().stream(), Stream.of(step.changed())).forEach(load -> print(text, "", load));
            step.adjoint().forEach(load -> print(text, "transposed ", load));
        }
        return text.toString();
    }

    private static void print(StringBuilder text, String prefix, Load load) {
        text.append("% " + prefix + "b (" + load.name() + ") = " + Arrays.toString(load.b()) + "\n");
        text.append(
                "% " + prefix + "x = " + load.solution().map(Arrays::toString).orElse("unknown") + "\n");
    }

    static String describe(Step step) {
        Oracle oracle = step.oracle();
        String verdict = oracle.verdict().name().toLowerCase(Locale.ROOT);
        String condition = oracle.isSingular() ? "" : String.format(Locale.ROOT, " %.0e", oracle.condition());
        return "step " + step.index() + ", " + step.family() + " (" + verdict + condition + ")";
    }

    static String describe(Throwable thrown) {
        return thrown + " at " + Arrays.stream(thrown.getStackTrace()).limit(1).toList();
    }

    /** Returns whether an exception is of a kind that the library documents, and so not an accident. */
    static boolean isRefusal(Throwable thrown) {
        return thrown instanceof IllegalArgumentException || thrown instanceof IllegalStateException;
    }
}
