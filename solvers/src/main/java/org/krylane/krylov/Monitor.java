package org.krylane.krylov;

/** Decides when a method stops, so that the methods hold no stopping rules of their own. */
public interface Monitor {
    /** Records one finished iteration and its residual norm. Returns whether to go on. */
    boolean proceed(double residualNorm);

    /** The residual norm that is wanted, for a method that can finish in the middle of an iteration. */
    double target();

    /** How many more iterations are allowed, for a native method that runs them all in one call. */
    int remaining();

    /** Records iterations whose residuals a native method did not reveal. */
    void skip(int count);

    /** Records that the method has proof that it will get no further. */
    void stagnate();
}
