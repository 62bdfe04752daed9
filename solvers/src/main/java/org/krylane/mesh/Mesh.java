package org.krylane.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.krylane.Assembly;
import org.krylane.SparseMatrix;

/**
 * Linear or quadratic Lagrange elements on a box of triangles or tetrahedra. The vertices are moved at random and the
 * nodes are shuffled, so that nothing of the grid is left to find.
 */
public final class Mesh {
    private static final int[][] PATHS = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};

    private final int dimension;
    private final List<double[]> points = new ArrayList<>();
    private final List<int[]> elements = new ArrayList<>();

    /** The two vertices between which each node of an element lies. They are the same for a vertex. */
    private final List<int[]> ends = new ArrayList<>();

    private final List<Integer> numbers;

    /** A basis function at a point. */
    public record Shape(double value, double[] gradient) {}

    /** What is integrated for a component of a test function and one of a trial function. */
    @FunctionalInterface
    public interface Form {
        double at(Shape test, int testComponent, Shape trial, int trialComponent);
    }

    /** A box of so many unit cells along each axis. */
    public Mesh(int degree, int... cells) {
        dimension = cells.length;
        int[] stride = {1, cells[0] + 1, (cells[0] + 1) * (cells[1] + 1)};
        int vertices = Arrays.stream(cells).reduce(1, (product, count) -> product * (count + 1));
        for (int i = 0; i <= dimension; i++) {
            for (int j = 0; j <= (degree == 1 ? 0 : i); j++) {
                ends.add(j == 0 ? i : ends.size(), new int[] {i, i - j});
            }
        }
        Random random = new Random(3);
        for (int v = 0; v < vertices; v++) {
            int vertex = v;
            points.add(IntStream.range(0, dimension)
                    .mapToDouble(d -> {
                        int place = vertex / stride[d] % (cells[d] + 1);
                        return place + (place == 0 || place == cells[d] ? 0 : random.nextDouble(-0.15, 0.15));
                    })
                    .toArray());
        }
        Map<Long, Integer> midpoints = new HashMap<>();
        for (int v = 0; v < vertices; v++) {
            int vertex = v;
            if (IntStream.range(0, dimension).allMatch(d -> vertex / stride[d] % (cells[d] + 1) < cells[d])) {
                IntStream.range(0, dimension == 2 ? 2 : 6)
                        .forEach(p -> addElement(vertex, PATHS[p], stride, midpoints));
            }
        }
        numbers = new ArrayList<>(IntStream.range(0, points.size()).boxed().toList());
        Collections.shuffle(numbers, random);
    }

    /** Kuhn's simplex, whose vertices lie on a path from a cell's lowest corner to its highest. */
    private void addElement(int corner, int[] path, int[] stride, Map<Long, Integer> midpoints) {
        int[] vertices = new int[dimension + 1];
        vertices[0] = corner;
        for (int d = 0; d < dimension; d++) {
            vertices[d + 1] = vertices[d] + stride[path[d]];
        }
        elements.add(ends.stream()
                .mapToInt(pair -> pair[0] == pair[1]
                        ? vertices[pair[0]]
                        : midpoints.computeIfAbsent(
                                (long) vertices[pair[0]] << 32 | vertices[pair[1]],
                                key -> addMidpoint(points.get(vertices[pair[0]]), points.get(vertices[pair[1]]))))
                .toArray());
    }

    private int addMidpoint(double[] p, double[] q) {
        points.add(IntStream.range(0, dimension)
                .mapToDouble(d -> (p[d] + q[d]) / 2)
                .toArray());
        return points.size() - 1;
    }

    public int nodes() {
        return points.size();
    }

    public double[][] coordinates() {
        double[][] axes = new double[dimension][nodes()];
        for (int node = 0; node < nodes(); node++) {
            for (int d = 0; d < dimension; d++) {
                axes[d][numbers.get(node)] = points.get(node)[d];
            }
        }
        return axes;
    }

    public static double dot(double[] u, double[] v) {
        double sum = 0;
        for (int d = 0; d < Math.min(u.length, v.length); d++) {
            sum += u[d] * v[d];
        }
        return sum;
    }

    /** A scalar form, with the value fixed on the face x = 0. */
    public SparseMatrix scalar(Form form) {
        return assemble(1, form, onFirstFace(1));
    }

    public SparseMatrix diffusion() {
        return scalar((v, i, u, j) -> dot(u.gradient, v.gradient));
    }

    /** An elastic body with Poisson's ratio 0.3, which nothing holds. */
    public SparseMatrix freeBody() {
        return assemble(dimension, Mesh::elasticity);
    }

    private static double elasticity(Shape v, int i, Shape u, int j) {
        return 1.5 * v.gradient[i] * u.gradient[j]
                + v.gradient[j] * u.gradient[i]
                + (i == j ? dot(u.gradient, v.gradient) : 0);
    }

    /** The same, clamped on the face x = 0. */
    public SparseMatrix cantilever() {
        return assemble(dimension, Mesh::elasticity, onFirstFace(dimension));
    }

    public IntPredicate onFirstFace(int components) {
        double[] x = coordinates()[0];
        return row -> x[row / components] == 0;
    }

    public SparseMatrix assemble(int components, Form form) {
        return assemble(components, form, row -> false);
    }

    /** A fixed unknown gets a row and a column of the identity. */
    private SparseMatrix assemble(int components, Form form, IntPredicate fixed) {
        int[][] unknowns = elements.stream()
                .map(element -> IntStream.range(0, element.length * components)
                        .map(p -> numbers.get(element[p / components]) * components + p % components)
                        .map(row -> fixed.test(row) ? -1 : row)
                        .toArray())
                .toArray(int[][]::new);
        Assembly assembly = Assembly.of(components * nodes(), unknowns);
        for (int e = 0; e < unknowns.length; e++) {
            assembly.add(e, integrate(elements.get(e), components, form));
        }
        IntStream.range(0, components * nodes()).filter(fixed).forEach(row -> assembly.addToDiagonal(row, 1));
        return assembly.toMatrix();
    }

    /** An element's matrix, by the rule of degree two that has a point near each vertex. */
    private double[][] integrate(int[] element, int components, Form form) {
        double[][] gradients = new double[dimension + 1][dimension];
        double weight = barycentricGradients(element, gradients) / (dimension == 2 ? 6 : 24);
        double[][] block = new double[element.length * components][element.length * components];
        Shape[] at = new Shape[element.length];
        for (int point = 0; point <= dimension; point++) {
            for (int node = 0; node < at.length; node++) {
                at[node] = shape(ends.get(node), point, gradients);
            }
            for (int p = 0; p < block.length; p++) {
                for (int q = 0; q < block.length; q++) {
                    block[p][q] +=
                            weight * form.at(at[p / components], p % components, at[q / components], q % components);
                }
            }
        }
        return block;
    }

    private Shape shape(int[] pair, int point, double[][] gradients) {
        double far = dimension == 2 ? 1.0 / 6 : (5 - Math.sqrt(5)) / 20;
        double s = pair[0] == point ? 1 - dimension * far : far;
        double t = pair[1] == point ? 1 - dimension * far : far;
        double[] ds = gradients[pair[0]];
        double[] dt = gradients[pair[1]];
        if (ends.size() == dimension + 1) {
            return new Shape(s, ds);
        }
        double[] gradient = new double[dimension];
        Arrays.setAll(gradient, d -> pair[0] == pair[1] ? (4 * s - 1) * ds[d] : 4 * (s * dt[d] + t * ds[d]));
        return new Shape(pair[0] == pair[1] ? s * (2 * s - 1) : 4 * s * t, gradient);
    }

    /** Inverts the matrix of an element's edges by cofactors, and returns the magnitude of its determinant. */
    private double barycentricGradients(int[] element, double[][] gradients) {
        double[][] e = {new double[3], new double[3], {0, 0, 1}};
        for (int i = 0; i < dimension; i++) {
            for (int d = 0; d < dimension; d++) {
                e[i][d] = points.get(element[i + 1])[d] - points.get(element[0])[d];
            }
        }
        double determinant = dot(e[0], cross(e[1], e[2]));
        for (int i = 0; i < dimension; i++) {
            double[] normal = cross(e[(i + 1) % 3], e[(i + 2) % 3]);
            for (int d = 0; d < dimension; d++) {
                gradients[i + 1][d] = normal[d] / determinant;
                gradients[0][d] -= normal[d] / determinant;
            }
        }
        return Math.abs(determinant);
    }

    private static double[] cross(double[] u, double[] v) {
        return new double[] {u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]};
    }
}
