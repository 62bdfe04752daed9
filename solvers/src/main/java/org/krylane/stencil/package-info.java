/** How the model matrices are built. */
@NullMarked
package org.krylane.stencil;

import org.jspecify.annotations.NullMarked;
