/** The operators that methods work with, and the problem that they are set up for. */
@NullMarked
package org.krylane.operator;

import org.jspecify.annotations.NullMarked;
