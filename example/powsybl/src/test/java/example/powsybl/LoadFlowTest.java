package example.powsybl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.powsybl.ieeecdf.converter.IeeeCdfNetworkFactory;
import com.powsybl.iidm.network.Bus;
import com.powsybl.iidm.network.Network;
import com.powsybl.loadflow.LoadFlow;
import com.powsybl.loadflow.LoadFlowParameters;
import com.powsybl.loadflow.LoadFlowResult;
import com.powsybl.math.matrix.MatrixFactory;
import com.powsybl.math.matrix.SparseMatrixFactory;
import com.powsybl.openloadflow.OpenLoadFlowProvider;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Open Load Flow on Krylane, against the same on PowSyBl's own factory, which calls KLU. */
class LoadFlowTest {
    /** Magnitudes are per unit, and angles in radians. */
    private record Flow(int newtonSteps, double[] magnitudes, double[] angles) {}

    private static Flow run(int size, MatrixFactory factory, boolean dc) {
        Network network = size == 118 ? IeeeCdfNetworkFactory.create118() : IeeeCdfNetworkFactory.create300();
        LoadFlowResult result =
                new LoadFlow.Runner(new OpenLoadFlowProvider(factory)).run(network, new LoadFlowParameters().setDc(dc));
        assertThat(result.isFullyConverged()).isTrue();
        List<Bus> buses = network.getBusView().getBusStream().toList();
        return new Flow(
                result.getComponentResults().getFirst().getIterationCount(),
                buses.stream()
                        .mapToDouble(bus -> bus.getV() / bus.getVoltageLevel().getNominalV())
                        .toArray(),
                buses.stream().mapToDouble(bus -> Math.toRadians(bus.getAngle())).toArray());
    }

    private static void assertClose(double[] ours, double[] klu, int size) {
        assertThat(ours).hasSize(size).doesNotContain(Double.NaN).containsExactly(klu, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"118, false", "118, true", "300, false", "300, true"})
    void newtonsMethodFindsKlusVoltagesInAsManySteps(int size, boolean checkAnswers) {
        Flow klu = run(size, new SparseMatrixFactory(), false);
        Flow ours = run(size, new KrylaneMatrixFactory(checkAnswers), false);
        assertThat(ours.newtonSteps).isGreaterThan(1).isEqualTo(klu.newtonSteps);
        assertClose(ours.magnitudes, klu.magnitudes, size);
        assertClose(ours.angles, klu.angles, size);
    }

    @ParameterizedTest
    @CsvSource({"118, false", "118, true", "300, false", "300, true"})
    void aDcLoadFlowFindsKlusAngles(int size, boolean checkAnswers) {
        Flow klu = run(size, new SparseMatrixFactory(), true);
        assertClose(run(size, new KrylaneMatrixFactory(checkAnswers), true).angles, klu.angles, size);
    }
}
