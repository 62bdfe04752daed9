/** The file formats, and the byte and text handling that they share. */
@NullMarked
package org.krylane.format;

import org.jspecify.annotations.NullMarked;
