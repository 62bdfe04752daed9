/** What several processes need to share a system: collective operations, halos, and a rank's rows. */
@NullMarked
package org.krylane.ranks;

import org.jspecify.annotations.NullMarked;
