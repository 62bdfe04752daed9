/** The names that native libraries add to the catalogue, and the finding and calling of those libraries. */
@NullMarked
package org.krylane.bridge;

import org.jspecify.annotations.NullMarked;
