/** Whole solves, raced against other libraries. */
@NullMarked
package org.krylane.perf.race;

import org.jspecify.annotations.NullMarked;
