/** The matrix behind {@link org.krylane.SparseMatrix}, and the checks on what callers hand in. */
@NullMarked
package org.krylane.storage;

import org.jspecify.annotations.NullMarked;
