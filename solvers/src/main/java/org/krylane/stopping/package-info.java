/** When a run of a method stops or restarts, and who hears of its progress. */
@NullMarked
package org.krylane.stopping;

import org.jspecify.annotations.NullMarked;
