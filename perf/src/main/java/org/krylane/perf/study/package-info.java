/** The papers' experiments, and the measurements behind the documentation. */
@NullMarked
package org.krylane.perf.study;

import org.jspecify.annotations.NullMarked;
