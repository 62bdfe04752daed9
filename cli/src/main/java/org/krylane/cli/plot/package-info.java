/** Charts and pictures as PNG files. */
@NullMarked
package org.krylane.cli.plot;

import org.jspecify.annotations.NullMarked;
