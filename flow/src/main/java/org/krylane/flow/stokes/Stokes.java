package org.krylane.flow.stokes;

import java.util.BitSet;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.krylane.Communicator;
import org.krylane.flow.Axis;
import org.krylane.flow.Field;
import org.krylane.flow.FlowBuilder;
import org.krylane.flow.FlowResult;
import org.krylane.flow.Side;
import org.krylane.flow.image.VoxelImage;
import org.krylane.flow.outer.FlowSettings;
import org.krylane.kernels.matrix.Grid;
import org.krylane.kernels.team.Team;
import org.krylane.operator.Context;
import org.krylane.ranks.Ranks;

/**
 * Stokes flow through a voxel geometry, on a staggered grid: steady, or in implicit time steps that share one set-up.
 * Work and memory follow the pore voxels. Pores that cannot carry flow are left out.
 *
 * {@snippet :
 * try (Stokes stokes = Stokes.builder(image).periodic(Axis.X).force(1, 0, 0).build()) {
 *     StokesFlow flow = stokes.solve();
 * }
 * }
 *
 * <p>The default method is flexible GMRES on the whole system, with one multigrid cycle for each block. The default
 * tolerance is 1e-6. A solver serves one caller at a time.
 */
public final class Stokes implements AutoCloseable {
    /** The heap that the default method needs for each flowing voxel, in bytes. */
    private static final int BYTES_PER_PORE = 740;

    private final Team team;
    private final Context context;
    private final FlowSettings settings;
    private final Drive drive;
    private final StokesSystem system;
    private final StokesMethod method;
    private final double connectedPorosity;
    private double @Nullable [] previous;
    private long uncountedNanos;
    private boolean closed;

    private Stokes(Builder builder, FlowSettings settings, Team team) {
        long start = System.nanoTime();
        this.team = team;
        this.settings = settings;
        context = Context.of(team, note -> {});
        drive = new Drive(builder.spacing, builder.viscosity, builder.force.clone());
        VoxelImage image = builder.image;
        Grid grid = new Grid(image.voxels(Axis.X), image.voxels(Axis.Y), image.voxels(Axis.Z));
        BitSet flowing = flowing(grid, builder);
        connectedPorosity = (double) flowing.cardinality() / grid.cells();
        double inertia = builder.density * builder.spacing * builder.spacing / (builder.viscosity * builder.timeStep);
        if (inertia > 1e20) {
            throw new IllegalArgumentException(
                    "density * voxel^2 / (viscosity * step) is " + inertia + ", but the limit is 1e20");
        }
        if (inertia == 0 && connectedPorosity == 1 && builder.walls.sidesOf(Walls.Kind.PERIODIC) == 63) {
            throw new IllegalArgumentException(
                    "a periodic image with no solid resists no flow: its permeability is infinite");
        }
        checkMemory(flowing.cardinality() / builder.ranks.size());
        system = new StokesSystem(team, builder.ranks, new PoreGrid(grid, flowing, builder.walls), inertia);
        method = StokesMethod.of(context, system, settings);
        uncountedNanos = System.nanoTime() - start;
    }

    /** Starts a problem with no-slip sides, no force, and a voxel size, viscosity and density of 1. */
    public static Builder builder(VoxelImage image) {
        return new Builder(image);
    }

    private static BitSet flowing(Grid grid, Builder builder) {
        Walls walls = builder.walls;
        Clusters clusters = new Clusters(grid, builder.image.pores(), walls);
        clusters.checkBalance(walls, builder.spacing);
        int moving = walls.sidesOf(Walls.Kind.VELOCITY);
        int open = walls.sidesOf(Walls.Kind.PRESSURE);
        int forced = IntStream.range(0, 3)
                .map(axis -> builder.force[axis] == 0 ? 0 : 1 << axis)
                .sum();
        int enough = forced == 0 ? 2 : 1;
        return clusters.select((sides, wraps) ->
                (sides & moving) != 0 || Integer.bitCount(sides & open) >= enough || (wraps & forced) != 0);
    }

    private static void checkMemory(long pores) {
        long megabytes = ((pores * BYTES_PER_PORE) >> 20) + 16;
        long heap = Runtime.getRuntime().maxMemory() >> 20;
        if (megabytes > heap) {
            throw new IllegalArgumentException(
                    pores + " flowing voxels need about " + megabytes + " MB, but the heap has " + heap
                            + " MB; allow more, as in JAVA_OPTS=-Xmx" + megabytes * 11 / 10 + "m, or crop the image");
        }
    }

    /** Returns the share of all voxels that are pores which can carry flow. */
    public double connectedPorosity() {
        return connectedPorosity;
    }

    /** Solves the steady problem or, with a time step, advances by one step. The first starts from rest. */
    public StokesFlow solve() {
        return solve(work -> {});
    }

    StokesFlow solve(DoubleConsumer estimates) {
        if (closed) {
            throw new IllegalStateException("the solver is closed");
        }
        long start = System.nanoTime() - uncountedNanos;
        uncountedNanos = 0;
        double[] old = previous;
        double[] b = system.level.ranks.agree(() -> drive.rhs(system));
        for (int i = 0; old != null && i < 4 * system.rows(); i++) {
            b[i] += i % 4 == 3 ? 0 : system.inertia * system.volume(i) * old[i];
        }
        double[] x = old == null ? drive.guess(system) : old.clone();
        StokesSolve solve = new StokesSolve(team, system, method, settings, b, x);
        FlowResult result = solve.run(context, start, estimates);
        previous = x;
        return new StokesFlow(system, drive, x, result, solve.work());
    }

    /** Ends the solver's threads and frees any native memory. Flows that it has returned stay valid. */
    @Override
    public void close() {
        if (!closed) {
            closed = true;
            method.close().run();
            team.close();
        }
    }

    /** The choices for a Stokes problem. Any consistent units will do. A flat image is two-dimensional. */
    public static final class Builder extends FlowBuilder<Builder> {
        private final VoxelImage image;
        private Walls walls;
        private double[] force = new double[3];
        private double spacing = 1;
        private double viscosity = 1;
        private double density = 1;
        private double timeStep = Double.POSITIVE_INFINITY;

        private Ranks ranks = Ranks.ALONE;

        private Builder(VoxelImage image) {
            super(1e-6);
            this.image = image;
            walls = Walls.closed(image.voxels(Axis.Z) == 1);
        }

        /** Gives the pressure on a side, where the velocity along the side is then zero. */
        public Builder pressure(Side side, double pressure) {
            walls = walls.with(side, Walls.Kind.PRESSURE, Field.constant(finite("the pressure", pressure)));
            return this;
        }

        /** Gives the velocity on a side's pore voxels. */
        public Builder velocity(Side side, Field x, Field y, Field z) {
            walls = walls.with(side, Walls.Kind.VELOCITY, x, y, z);
            return this;
        }

        /** Gives the same velocity on all of a side's pore voxels. */
        public Builder velocity(Side side, double x, double y, double z) {
            return velocity(side, Field.constant(x), Field.constant(y), Field.constant(z));
        }

        /** Joins the two ends of an axis. */
        public Builder periodic(Axis axis) {
            walls = walls.periodic(axis);
            return this;
        }

        /** Sets the body force on a unit of volume. */
        public Builder force(double x, double y, double z) {
            force = DoubleStream.of(x, y, z)
                    .map(component -> finite("the force", component))
                    .toArray();
            return this;
        }

        /** Sets the length of a voxel's edge. */
        public Builder voxelSize(double length) {
            spacing = positive("the voxel size", length);
            return this;
        }

        /** Sets the dynamic viscosity. */
        public Builder viscosity(double dynamic) {
            viscosity = positive("the viscosity", dynamic);
            return this;
        }

        /** Makes each solve one backward Euler step of a fluid with the given density. */
        public Builder timeStep(double step, double fluidDensity) {
            timeStep = positive("the time step", step);
            density = positive("the density", fluidDensity);
            return this;
        }

        /** Spreads the flow over ranks, all of which must give the same image and choices, and solve together. */
        public Builder communicator(Communicator communicator) {
            ranks = Ranks.of(communicator);
            return this;
        }

        private static double finite(String what, double value) {
            if (!Double.isFinite(value)) {
                throw new IllegalArgumentException(what + " must be finite, not " + value);
            }
            return value;
        }

        private static double positive(String what, double value) {
            if (finite(what, value) <= 0) {
                throw new IllegalArgumentException(what + " must be above 0, not " + value);
            }
            return value;
        }

        /**
         * Sets the solver up.
         *
         * @throws IllegalArgumentException if given velocities do not balance in a closed region, or the heap is too
         *     small
         */
        public Stokes build() {
            return build(chosen());
        }

        Stokes build(FlowSettings settings) {
            Team team = new Team(settings.threads());
            try {
                return new Stokes(this, settings, team);
            } catch (RuntimeException e) {
                team.close();
                throw e;
            }
        }
    }
}
