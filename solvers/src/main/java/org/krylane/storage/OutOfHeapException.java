package org.krylane.storage;

import org.krylane.recipe.UnsuitableMatrixException;

/** A refusal for lack of memory. */
public final class OutOfHeapException extends UnsuitableMatrixException {
    private static final long serialVersionUID = 1;

    OutOfHeapException(String message) {
        super(message);
    }
}
