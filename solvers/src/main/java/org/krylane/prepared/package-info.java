/** The system that methods work on, as one value: scaled, without its fixed rows, renumbered and in blocks. */
@NullMarked
package org.krylane.prepared;

import org.jspecify.annotations.NullMarked;
