package org.krylane.models;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.krylane.Solver;
import org.krylane.SparseMatrix;

class WarmUpTest {
    @Test
    void solvesBesideItAndAfterItKeepTheirBits() throws Exception {
        SparseMatrix a = Models.matrix("jumps3d:24");
        double[] before = solve(a);

        CompletableFuture<Void> warmUp = WarmUp.start();
        double[] beside = solve(a);
        warmUp.get(10, TimeUnit.MINUTES);

        assertThat(beside).isEqualTo(before);
        assertThat(solve(a)).isEqualTo(before);
    }

    @Test
    void itsThreadIsADaemonThatEndsOnceItIsCancelled() throws InterruptedException {
        CompletableFuture<Void> warmUp = WarmUp.start();
        List<Thread> threads = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().equals("krylane-warm-up"))
                .toList();

        assertThat(warmUp.cancel(false)).isTrue();
        assertThat(threads).isNotEmpty().allMatch(Thread::isDaemon);
        for (Thread thread : threads) {
            assertThat(thread.join(Duration.ofMinutes(5))).isTrue();
        }
    }

    private static double[] solve(SparseMatrix a) {
        double[] x = new double[a.rows()];
        try (Solver solver = Solver.builder(a).build()) {
            assertThat(solver.solve(new Random(1).doubles(x.length).toArray(), x)
                            .converged())
                    .isTrue();
        }
        return x;
    }
}
