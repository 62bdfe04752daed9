/** Methods for systems [A B'; B -C], after Il'in and Kazantsev. Numbers in brackets are their equations. */
@NullMarked
package org.krylane.saddle;

import org.jspecify.annotations.NullMarked;
