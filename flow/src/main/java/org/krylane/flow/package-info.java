/** What the flow problems have in common. */
@NullMarked
package org.krylane.flow;

import org.jspecify.annotations.NullMarked;
