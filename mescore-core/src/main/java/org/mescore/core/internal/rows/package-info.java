/** Blocks of rows in this JVM's heap, and the threads that pass over them. Not for users. */
@NullMarked
package org.mescore.core.internal.rows;

import org.jspecify.annotations.NullMarked;
