package org.krylane.bridge;

import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.krylane.bridge.hypre.Hypre;
import org.krylane.bridge.mkl.Mkl;
import org.krylane.testing.Needs;
import org.krylane.testing.SolverContract;

class NativeContractTest extends SolverContract {
    @BeforeEach
    void needsTheLibraries() {
        Needs.require(Mkl.isAvailable() && Hypre.isAvailable(), "MKL and hypre: run native-bridge/install-peers");
    }

    @Override
    protected Stream<String> pairs() {
        return Stream.of(
                "solver=mkl-cg",
                "solver=mkl-cg precond=jacobi",
                "solver=mkl-fgmres",
                "solver=mkl-fgmres precond=none restart=12",
                "precond=mkl-ilu0",
                "precond=pardiso",
                "precond=boomeramg",
                "solver=cg precond=pfmg",
                "solver=hypre",
                "solver=hypre krylov=gmres precond=boomeramg aggressive=1",
                "solver=hypre precond=pfmg relax=red-black");
    }
}
