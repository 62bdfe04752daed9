package org.krylane.perf.lab;

import org.krylane.perf.Comparison;

/**
 * How one set of options has done in a {@link Tournament}.
 *
 * @param trial a run of its median time, or the one that failed
 * @param versusBest its time over that of the fastest, which is infinite for a failure
 * @param rounds how many rounds that rests on
 */
public record Standing(Trial trial, Comparison versusBest, int rounds) {}
