package org.krylane.perf.race;

/** The phases of a direct solve, in their order. */
public enum Phase {
    ANALYSE("analyse", "analyse"),
    FACTOR("factor", "factor"),
    FACTOR_AGAIN("factorAgain", "factor again"),
    SOLVE("solve", "solve");

    private final String key;
    private final String words;

    Phase(String key, String words) {
        this.key = key;
        this.words = words;
    }

    /** Its name in JSON. */
    public String key() {
        return key;
    }

    @Override
    public String toString() {
        return words;
    }
}
