package org.krylane.flow.cylinder;

import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.krylane.Solver;
import org.krylane.SparseMatrix;
import org.krylane.Statistics;

/**
 * Incompressible flow past a cylinder of diameter 1 in a stream of speed 1, on a stretched staggered grid with cut
 * cells. The domain reaches 15 diameters upstream, 25 downstream and 20 to each side. A step solves a Helmholtz system
 * for each velocity component and a Poisson system for the pressure, each on a solver that it keeps and gives new
 * values.
 */
public final class Cylinder implements AutoCloseable {
    /** The time step over the finest cell. */
    private static final double COURANT = 0.3;

    private final CutCells cells;
    private final Momentum[] components;
    private final FivePoint poisson;
    private final double[] pressure;
    private final double[] potential;
    private final double step;
    private double amplitude;
    private double frequency;
    private double until;
    private UnaryOperator<Solver.Builder> choices =
            builder -> builder.tolerance(1e-6).history(5);
    private Observer observer = (equation, pattern, values, b, guess) -> {};
    private int steps;

    /** The three systems of a step. */
    public enum Equation {
        /** The Helmholtz system of the velocity along the stream. */
        VELOCITY_X,
        /** The Helmholtz system of the velocity across the stream. */
        VELOCITY_Y,
        /** The Poisson system. */
        PRESSURE
    }

    /** Sees each system before it is solved. */
    @FunctionalInterface
    public interface Observer {
        /** Called with arrays that must not be changed or kept. The values belong to the pattern's entries. */
        void beforeSolve(Equation equation, SparseMatrix pattern, double[] values, double[] b, double[] guess);
    }

    /**
     * Starts the flow impulsively around a fixed cylinder. The grid of Marchevsky and Puzikova is 240 x 296.
     *
     * @throws IllegalArgumentException if a size is below 30, or the Reynolds number is not positive
     */
    public Cylinder(int nx, int ny, double reynolds) {
        if (nx < 30 || ny < 30 || !(reynolds > 0 && Double.isFinite(reynolds))) {
            throw new IllegalArgumentException("the grid must be at least 30 x 30 and the Reynolds number above 0, not "
                    + nx + " x " + ny + " and " + reynolds);
        }
        cells = new CutCells(
                new Ticks(nx, -15, -0.8, 1.2, 25, 0.2, 0.38), new Ticks(ny, -20, -1.3, 1.3, 20, 0.28, 0.28));
        cells.place(0);
        components = new Momentum[] {new Momentum(cells, 0, 1 / reynolds), new Momentum(cells, 1, 1 / reynolds)};
        poisson = new FivePoint(Equation.PRESSURE, nx, ny);
        pressure = new double[nx * ny];
        potential = new double[nx * ny];
        step = COURANT * Math.min(cells.ticks[0].finest(), cells.ticks[1].finest());
    }

    /**
     * Makes the cylinder swing across the stream as {@code amplitude} (1 - cos(2 pi f t)), for so many periods. One
     * short swing starts the shedding behind a cylinder that is otherwise fixed.
     *
     * @throws IllegalArgumentException unless the amplitude is from 0 to 0.35, which the fine cells cover, and f above
     *     0
     */
    public Cylinder oscillate(double amplitude, double f, int periods) {
        if (!(amplitude >= 0 && amplitude <= 0.35 && f > 0)) {
            throw new IllegalArgumentException(
                    "the amplitude must be from 0 to 0.35 and the frequency above 0, not " + amplitude + " and " + f);
        }
        this.amplitude = amplitude;
        frequency = f;
        until = periods / f;
        return this;
    }

    /**
     * Sets how the three solvers are built, before the first step. The default is a tolerance of 1e-6 and a history of
     * 5.
     */
    public Cylinder solveWith(UnaryOperator<Solver.Builder> builder) {
        choices = Objects.requireNonNull(builder, "builder");
        return this;
    }

    /** Sets who sees each system. */
    public Cylinder observe(Observer watcher) {
        observer = Objects.requireNonNull(watcher, "watcher");
        return this;
    }

    /**
     * Advances by one step.
     *
     * @throws IllegalStateException if a system could not be solved
     */
    public void step() {
        boolean moving = time() < until;
        steps++;
        if (moving) {
            double phase = 2 * Math.PI * frequency * Math.min(time(), until);
            cells.place(amplitude * (1 - Math.cos(phase)));
            components[1].body = time() < until ? amplitude * 2 * Math.PI * frequency * Math.sin(phase) : 0;
        }
        components[0].findTransport(components[1]);
        components[1].findTransport(components[0]);
        for (Momentum component : components) {
            component.advance(step, pressure, choices, observer);
        }
        assemblePoisson();
        poisson.solve(potential, choices, observer);
        for (Momentum component : components) {
            component.project(potential);
        }
        updatePressure();
    }

    private void assemblePoisson() {
        int nx = cells.ticks[0].cells();
        for (int cell = 0; cell < pressure.length; cell++) {
            int i = cell % nx;
            int j = cell / nx;
            poisson.links[0][cell] = components[0].conductance(i, j);
            poisson.links[1][cell] = components[1].conductance(j, i);
            double sum = poisson.links[0][cell]
                    + poisson.links[1][cell]
                    + (i > 0 ? poisson.links[0][cell - 1] : 0)
                    + (j > 0 ? poisson.links[1][cell - nx] : 0);
            poisson.diagonal[cell] = sum > 0 ? sum : 1;
            poisson.b[cell] = -components[0].outflow(i, j) - components[1].outflow(j, i);
        }
    }

    /** A cell in the body takes its fluid neighbours' pressure, so that it has a likely one when the body leaves it. */
    private void updatePressure() {
        int nx = cells.ticks[0].cells();
        for (int cell = 0; cell < pressure.length; cell++) {
            pressure[cell] += 1.5 * potential[cell] / step;
        }
        for (int cell = 0; cell < pressure.length; cell++) {
            double sum = 0;
            double weight = 0;
            for (int k = 0; k < 9 && cells.volume(cell) == 0; k++) {
                int other = cell + k % 3 - 1 + (k / 3 - 1) * nx;
                sum += cells.volume(other) * pressure[other];
                weight += cells.volume(other);
            }
            pressure[cell] = weight > 0 ? sum / weight : pressure[cell];
        }
    }

    /** Returns the time that has passed. */
    public double time() {
        return steps * step;
    }

    /** Returns the drag coefficient. */
    public double drag() {
        return 2 * components[0].force(pressure);
    }

    /** Returns the lift coefficient. */
    public double lift() {
        return 2 * components[1].force(pressure);
    }

    /** Returns the largest net outflow of a cell, which the projection makes small. */
    public double largestDivergence() {
        int nx = cells.ticks[0].cells();
        return IntStream.range(0, pressure.length)
                .mapToDouble(cell -> Math.abs(
                        components[0].outflow(cell % nx, cell / nx) + components[1].outflow(cell / nx, cell % nx)))
                .max()
                .orElseThrow();
    }

    /**
     * Returns the iterations and times of one of the three solvers.
     *
     * @throws IllegalStateException before the first step
     */
    public Statistics statistics(Equation equation) {
        return (equation == Equation.PRESSURE ? poisson : components[equation == Equation.VELOCITY_X ? 0 : 1].system)
                .statistics();
    }

    /** Closes the solvers. */
    @Override
    public void close() {
        Stream.of(components[0].system, components[1].system, poisson).forEach(FivePoint::close);
    }
}
