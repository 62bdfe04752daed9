package org.krylane.perf.race;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.krylane.bridge.foreign.NativeMemory;
import org.krylane.bridge.hypre.HypreKrylov;
import org.krylane.bridge.hypre.HyprePreconditioner;
import org.krylane.bridge.hypre.HypreSystem;
import org.krylane.bridge.hypre.IjSystem;
import org.krylane.bridge.hypre.StructSystem;
import org.krylane.operator.Nodes;
import org.krylane.operator.SystemMatrix;
import org.krylane.perf.Stopwatch;
import org.krylane.recipe.Settings;

/** hypre's whole solves, at its defaults and at the settings that its manual recommends. */
final class HypreConfigurations {
    private HypreConfigurations() {}

    static List<Configuration> boomerAmg(TestCase testCase) {
        SystemMatrix problem = testCase.problem();
        testCase.ranks().agree(() -> problem.nonzeroDiagonal("boomeramg"));
        Settings aggressive = Settings.DEFAULTS.with(HyprePreconditioner.AGGRESSIVE, 1);
        Map<String, Settings> settings = new LinkedHashMap<>();
        settings.put("defaults", Settings.DEFAULTS);
        settings.put("aggressive", aggressive);
        settings.put("aggressive, strength 0.5", aggressive.with(HyprePreconditioner.STRENGTH, 0.5));
        Nodes nodes = problem.nodes();
        if (nodes.size() > 1 && !nodes.byComponent()) {
            for (String name : List.copyOf(settings.keySet())) {
                settings.put(
                        name + ", " + nodes.size() + " unknowns at a node",
                        Objects.requireNonNull(settings.get(name)).with(HyprePreconditioner.BLOCK_SIZE, nodes.size()));
            }
        }
        return configurations(testCase, problem, settings, memory -> IjSystem.of(memory, problem));
    }

    static List<Configuration> pfmg(TestCase testCase) {
        SystemMatrix problem = testCase.problem();
        problem.nonzeroDiagonal("pfmg");
        Map<String, Settings> settings = new LinkedHashMap<>();
        settings.put("defaults", Settings.DEFAULTS);
        settings.put("red-black", Settings.DEFAULTS.with(HyprePreconditioner.RELAXATION, "red-black"));
        return configurations(testCase, problem, settings, memory -> new StructSystem(memory, problem));
    }

    private static List<Configuration> configurations(
            TestCase testCase,
            SystemMatrix problem,
            Map<String, Settings> settings,
            Function<NativeMemory, HypreSystem> source) {
        List<Configuration> configurations = new ArrayList<>();
        for (String method : problem.isSymmetric() ? List.of("PCG") : List.of("GMRES", "BiCGSTAB")) {
            settings.forEach((name, chosen) -> configurations.add(new Configuration(method + ", " + name, () -> {
                try (NativeMemory memory = new NativeMemory()) {
                    HypreSystem system = source.apply(memory);
                    system.load(testCase.rhsFor(problem));
                    Stopwatch clock = new Stopwatch();
                    HypreKrylov krylov =
                            new HypreKrylov(memory, method, HyprePreconditioner.of(memory, system, chosen, false));
                    double setup = clock.lap();
                    int iterations = krylov.solve(testCase.tolerance(), TestCase.PEER_ITERATIONS / 4);
                    TimedRun run = new TimedRun(new double[problem.size()], iterations, setup, clock.lap());
                    system.fetch(run.x());
                    return run;
                }
            })));
        }
        return configurations;
    }
}
