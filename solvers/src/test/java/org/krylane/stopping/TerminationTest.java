package org.krylane.stopping;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.krylane.Status;

class TerminationTest {
    @Test
    void everyTerminationHasItsOwnStatus() {
        assertThat(Arrays.stream(Termination.values()).map(end -> end.as(Status.class)))
                .containsExactly(Status.values());
    }
}
