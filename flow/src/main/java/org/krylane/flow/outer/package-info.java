/** The outer iteration that both flow problems share. */
@NullMarked
package org.krylane.flow.outer;

import org.jspecify.annotations.NullMarked;
