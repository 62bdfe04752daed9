/** Judges answers and null vectors on the caller's own equations. It knows nothing of how they were found. */
@NullMarked
package org.krylane.accuracy;

import org.jspecify.annotations.NullMarked;
