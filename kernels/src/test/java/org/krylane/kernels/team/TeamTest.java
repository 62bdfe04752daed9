package org.krylane.kernels.team;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class TeamTest {
    @Test
    void runsEveryPartExactlyOnceAlsoAfterClosing() {
        Team team = new Team(5);
        AtomicIntegerArray runs = new AtomicIntegerArray(5);
        for (int round = 0; round < 2000; round++) {
            team.run(5, (part, parts) -> runs.incrementAndGet(part));
        }
        team.close();
        team.run(5, (part, parts) -> runs.incrementAndGet(part));
        assertThat(runs).hasArray(new int[] {2001, 2001, 2001, 2001, 2001});
    }

    @Test
    void aFailureInAnyPartReachesTheCallerAndLeavesTheTeamUsable() {
        try (Team team = new Team(3)) {
            for (int failing : new int[] {0, 1, 2}) {
                assertThatIllegalStateException()
                        .isThrownBy(() -> team.run(3, (part, parts) -> {
                            if (part == failing) {
                                throw new IllegalStateException("part " + part);
                            }
                        }))
                        .withMessage("part " + failing);
            }
        }
    }

    @Test
    void aTestMustHoldOnEveryShare() {
        try (Team team = new Team(3)) {
            for (int odd : new int[] {0, 50, 99, 100}) {
                assertThat(team.all(100, 1_000_000, (from, to) -> odd < from || odd >= to))
                        .isEqualTo(odd == 100);
            }
        }
    }

    @Test
    void allocatesSeparateArrays() {
        try (Team team = new Team(3)) {
            int[][] arrays = team.allocate(new int[5][], 100_000, int[]::new);
            for (int k = 0; k < 5; k++) {
                assertThat(arrays[k]).hasSize(100_000).containsOnly(0);
                arrays[k][0] = 1;
            }
        }
    }

    @Test
    @Timeout(30)
    void closingEndsTheThreads() throws InterruptedException {
        AtomicReference<Thread> helper = new AtomicReference<>();
        try (Team team = new Team(2)) {
            team.run(2, (part, parts) -> {
                if (part == 1) {
                    helper.set(Thread.currentThread());
                }
                while (helper.get() == null) {
                    Thread.onSpinWait();
                }
            });
        }
        assertThat(helper.get()).isNotSameAs(Thread.currentThread());
        assertThat(helper.get().join(Duration.ofSeconds(20))).isTrue();
    }
}
