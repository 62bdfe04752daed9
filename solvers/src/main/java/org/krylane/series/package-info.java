/** New values on an old pattern: what is kept, what is renewed, and when. */
@NullMarked
package org.krylane.series;

import org.jspecify.annotations.NullMarked;
