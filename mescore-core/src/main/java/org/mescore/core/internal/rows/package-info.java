/** Blocks of rows in the heap, and passes over them. */
@NullMarked
package org.mescore.core.internal.rows;

import org.jspecify.annotations.NullMarked;
