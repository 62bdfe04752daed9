/** What the benchmarks, races and studies share. */
@NullMarked
package org.krylane.perf;

import org.jspecify.annotations.NullMarked;
