/** One solve, from the caller's guess to the judge's verdict. */
@NullMarked
package org.krylane.engine;

import org.jspecify.annotations.NullMarked;
