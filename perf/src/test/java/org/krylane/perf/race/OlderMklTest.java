package org.krylane.perf.race;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.krylane.bridge.mkl.Mkl;
import org.krylane.models.Models;
import org.krylane.perf.Matrices;
import org.krylane.perf.Operand;
import org.krylane.testing.Needs;

class OlderMklTest {
    @Test
    void theOtherProcessSolvesWithEveryConfiguration() {
        Needs.require(Mkl.hasOlderVersion(), "the older MKL: run native-bridge/install-peers mkl-2019");
        TestCase testCase = TestCase.of(Operand.of(Models.matrix("diffusion3d:9")));
        try (OlderMkl older = new OlderMkl(testCase)) {
            for (Competitor peer : List.of(Competitor.MKL, Competitor.PARDISO)) {
                List<Configuration> own = peer.configurations(testCase);
                assertThat(older.twinsOf(peer, own)).hasSameSizeAs(own).allSatisfy(twin -> {
                    TimedRun run = twin.solve().get();
                    assertThat(Matrices.relativeResidual(testCase.a().rows(), testCase.b(), run.x()))
                            .isLessThan(2e-8);
                    assertThat(run.seconds()).isPositive();
                });
            }
        }
    }
}
