/** hypre's BoomerAMG and PFMG, and its Krylov methods around them. */
@NullMarked
package org.krylane.bridge.hypre;

import org.jspecify.annotations.NullMarked;
