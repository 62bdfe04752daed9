/** Sparse matrices and their solvers. The packages that are exported to everyone are the public API. */
@SuppressWarnings("module") // the modules named below are compiled after this one
module org.krylane.solvers {
    requires transitive org.krylane.kernels;
    requires static org.jspecify;

    exports org.krylane;
    exports org.krylane.io;
    exports org.krylane.models;
    exports org.krylane.adapter to
            org.krylane.perf,
            org.krylane.cli;
    exports org.krylane.catalog to
            org.krylane.flow,
            org.krylane.bridge,
            org.krylane.perf,
            org.krylane.cli;
    exports org.krylane.direct to
            org.krylane.perf;
    exports org.krylane.format to
            org.krylane.flow,
            org.krylane.bridge,
            org.krylane.perf,
            org.krylane.cli;
    exports org.krylane.graph to
            org.krylane.flow;
    exports org.krylane.krylov to
            org.krylane.flow,
            org.krylane.bridge,
            org.krylane.perf,
            org.krylane.cli;
    exports org.krylane.mesh to
            org.krylane.perf,
            org.krylane.cli;
    exports org.krylane.multigrid to
            org.krylane.flow;
    exports org.krylane.multigrid.amg to
            org.krylane.flow;
    exports org.krylane.operator to
            org.krylane.flow,
            org.krylane.bridge,
            org.krylane.perf,
            org.krylane.cli;
    exports org.krylane.precond to
            org.krylane.flow,
            org.krylane.bridge,
            org.krylane.perf,
            org.krylane.cli;
    exports org.krylane.ranks to
            org.krylane.flow,
            org.krylane.bridge,
            org.krylane.perf,
            org.krylane.cli;
    exports org.krylane.recipe to
            org.krylane.flow,
            org.krylane.bridge,
            org.krylane.perf,
            org.krylane.cli;
    exports org.krylane.saddle to
            org.krylane.flow;
    exports org.krylane.stencil to
            org.krylane.flow,
            org.krylane.bridge,
            org.krylane.perf,
            org.krylane.cli;
    exports org.krylane.stopping to
            org.krylane.flow,
            org.krylane.bridge,
            org.krylane.perf,
            org.krylane.cli;
    exports org.krylane.storage to
            org.krylane.flow,
            org.krylane.bridge,
            org.krylane.perf,
            org.krylane.cli;

    uses org.krylane.catalog.RecipeProvider;
}
