/**
 * Vector kernels and the thread team. The package api is public. The module is open so that solvers can measure memory.
 */
@SuppressWarnings("module") // the modules named below are compiled after this one
open module org.krylane.kernels {
    requires static jdk.incubator.vector;
    requires static jdk.management;
    requires static org.jspecify;

    exports org.krylane.kernels.api;
    exports org.krylane.kernels.checked to
            org.krylane.solvers,
            org.krylane.flow,
            org.krylane.bridge,
            org.krylane.perf,
            org.krylane.cli;
    exports org.krylane.kernels.matrix to
            org.krylane.solvers,
            org.krylane.flow,
            org.krylane.bridge,
            org.krylane.perf,
            org.krylane.cli;
    exports org.krylane.kernels.scalar to
            org.krylane.solvers;
    exports org.krylane.kernels.team to
            org.krylane.solvers,
            org.krylane.flow,
            org.krylane.bridge,
            org.krylane.perf,
            org.krylane.cli;
    exports org.krylane.kernels.vector to
            org.krylane.solvers,
            org.krylane.flow,
            org.krylane.bridge,
            org.krylane.perf,
            org.krylane.cli;
    exports org.krylane.kernels.dense to
            org.krylane.solvers,
            org.krylane.perf;
    exports org.krylane.kernels.givens to
            org.krylane.solvers,
            org.krylane.perf;
    exports org.krylane.kernels.redblack to
            org.krylane.solvers,
            org.krylane.perf;
    exports org.krylane.kernels.simd to
            org.krylane.solvers,
            org.krylane.perf,
            org.krylane.cli;
    exports org.krylane.kernels.multivector to
            org.krylane.solvers;
    exports org.krylane.kernels.spgemm to
            org.krylane.solvers;
    exports org.krylane.kernels.spmv to
            org.krylane.solvers,
            org.krylane.perf;
    exports org.krylane.kernels.sweep to
            org.krylane.solvers,
            org.krylane.perf;
    exports org.krylane.kernels.tridiagonal to
            org.krylane.solvers,
            org.krylane.flow,
            org.krylane.perf;
    exports org.krylane.kernels.cells to
            org.krylane.flow;
}
