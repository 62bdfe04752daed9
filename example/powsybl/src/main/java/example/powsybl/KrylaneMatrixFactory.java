package example.powsybl;

import com.powsybl.math.matrix.Matrix;
import com.powsybl.math.matrix.MatrixFactory;
import com.powsybl.math.matrix.SparseMatrixFactory;

/**
 * Makes sparse matrices that Krylane factors.
 *
 * {@snippet :
 * var provider = new OpenLoadFlowProvider(new KrylaneMatrixFactory(false));
 * LoadFlowResult result = new LoadFlow.Runner(provider).run(network);
 * }
 *
 * @param checkAnswers whether each answer is checked against the matrix and refined. KLU does neither, and Newton's
 *     method needs neither, but a DC load flow or a sensitivity is only as good as its one solve
 */
public record KrylaneMatrixFactory(boolean checkAnswers) implements MatrixFactory {
    @Override
    public Matrix create(int rowCount, int columnCount, int estimatedValueCount) {
        return new KrylaneMatrix(
                new SparseMatrixFactory().create(rowCount, columnCount, estimatedValueCount), checkAnswers);
    }
}
