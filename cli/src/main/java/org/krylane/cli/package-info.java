/** The {@code krylane} command and its subcommands. */
@NullMarked
package org.krylane.cli;

import org.jspecify.annotations.NullMarked;
