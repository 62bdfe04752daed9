package org.krylane.stopping;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RestartPolicyTest {
    private final RestartPolicy restarts = new RestartPolicy(2);

    @Test
    void aMethodStagnatesOnlyAfterRunsInARowHaveNotHelped() {
        assertThat(restarts.judge(Termination.CONVERGED, false)).isNull();
        assertThat(restarts.judge(Termination.CONVERGED, true)).isNull();
        assertThat(restarts.judge(Termination.ITERATION_LIMIT, false)).isNull();
        assertThat(restarts.judge(Termination.CONVERGED, false)).isEqualTo(Termination.STAGNATED);
        restarts.reset();
        assertThat(restarts.judge(Termination.CONVERGED, false)).isNull();
    }

    @Test
    void aBreakdownIsRestartedIfItHelpedAndADivergenceNever() {
        assertThat(restarts.judge(Termination.BREAKDOWN, true)).isNull();
        assertThat(restarts.judge(Termination.BREAKDOWN, false)).isEqualTo(Termination.BREAKDOWN);
        assertThat(restarts.judge(Termination.DIVERGED, true)).isEqualTo(Termination.DIVERGED);
    }
}
