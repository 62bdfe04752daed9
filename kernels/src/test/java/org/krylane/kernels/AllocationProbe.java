package org.krylane.kernels;

import com.sun.management.OperatingSystemMXBean;
import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.krylane.kernels.api.Kernels;
import org.krylane.kernels.api.PublicCalls;

/**
 * Runs all kernels and their public operations in turn until none allocates, and prints those that never stop. Taking
 * turns mixes the vector shapes in the profiles of the Vector API's own methods, as a solve does.
 */
final class AllocationProbe {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final OperatingSystemMXBean SYSTEM =
            ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);

    /** The processor time that the JVM may use. Unlike the time of day, it does not run out sooner under load. */
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    /** Rounds in a row without allocation. They are enough for C2 to take up the kernels' callers too. */
    private static final int CLEAN_ROUNDS = 20_000;

    private record Call(String name, Runnable work) {}

    private AllocationProbe() {}

    public static void main(String[] arguments) {
        try (Kernels kernels = Kernels.withThreads(2)) {
            List<Call> calls = new ArrayList<>();
            KernelCall.all().forEach(call -> calls.add(new Call(call.toString(), call::run)));
            PublicCalls.of(kernels).forEach((name, work) -> calls.add(new Call(name, work)));
            System.out.println(verdict(calls));
        }
    }

    private static String verdict(List<Call> calls) {
        List<String> allocating = List.of();
        for (int clean = 0; clean < CLEAN_ROUNDS; clean = allocating.isEmpty() ? clean + 1 : 0) {
            allocating = allocating(calls);
            if (!allocating.isEmpty() && processorTime().compareTo(PATIENCE) > 0) {
                return "still allocating: " + allocating;
            }
        }
        return "no allocation";
    }

    private static List<String> allocating(List<Call> calls) {
        List<String> allocating = new ArrayList<>();
        for (Call call : calls) {
            long before = THREADS.getCurrentThreadAllocatedBytes();
            call.work().run();
            if (THREADS.getCurrentThreadAllocatedBytes() != before) {
                allocating.add(call.name());
            }
        }
        return allocating;
    }

    private static Duration processorTime() {
        return Duration.ofNanos(SYSTEM.getProcessCpuTime());
    }
}
