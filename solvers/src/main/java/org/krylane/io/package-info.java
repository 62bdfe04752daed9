/** Reading and writing matrices and vectors. */
@NullMarked
package org.krylane.io;

import org.jspecify.annotations.NullMarked;
