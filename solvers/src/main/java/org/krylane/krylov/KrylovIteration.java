package org.krylane.krylov;

/** A method that knows its matrix through products alone, so that it stays valid when the values change. */
public interface KrylovIteration extends Iteration {}
