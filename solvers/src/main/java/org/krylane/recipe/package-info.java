/** Names and parameters, declared once for the API, the command line and its help. */
@NullMarked
package org.krylane.recipe;

import org.jspecify.annotations.NullMarked;
