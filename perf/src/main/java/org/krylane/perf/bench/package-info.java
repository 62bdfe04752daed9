/** The tuning lab: kernels timed by JMH beside their peers and the machine's bandwidth. */
@NullMarked
package org.krylane.perf.bench;

import org.jspecify.annotations.NullMarked;
