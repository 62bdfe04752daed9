/** Runs a solve: chooses and sets up, iterates, confirms on the true residual, and reports. */
@NullMarked
package org.krylane.engine;

import org.jspecify.annotations.NullMarked;
