/** Every method and preconditioner by name, and the choices that a caller makes among them. */
@NullMarked
package org.krylane.catalog;

import org.jspecify.annotations.NullMarked;
