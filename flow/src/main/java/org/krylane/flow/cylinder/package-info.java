/** Two-dimensional flow past a cylinder: a simulation that embeds the solvers through their public API alone. */
@NullMarked
package org.krylane.flow.cylinder;

import org.jspecify.annotations.NullMarked;
