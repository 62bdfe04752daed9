/** MKL, hypre, KLU and Open MPI through Panama. Its solvers are reached by name, through the solvers' own API. */
@SuppressWarnings("module") // the modules named below are compiled after this one
module org.krylane.bridge {
    requires org.krylane.kernels;
    requires transitive org.krylane.solvers;
    requires static org.jspecify;

    exports org.krylane.mpi;
    exports org.krylane.bridge.foreign to
            org.krylane.perf,
            org.krylane.cli;
    exports org.krylane.bridge.hypre to
            org.krylane.perf,
            org.krylane.cli;
    exports org.krylane.bridge.klu to
            org.krylane.perf,
            org.krylane.cli;
    exports org.krylane.bridge.mkl to
            org.krylane.perf,
            org.krylane.cli;
    exports org.krylane.bridge.mpi to
            org.krylane.perf,
            org.krylane.cli;

    provides org.krylane.catalog.RecipeProvider with
            org.krylane.bridge.NativeRecipes;
}
