/** Dense linear algebra on matrices of the parameters' size, stored as {@code [row][column]}. Not for users. */
@NullMarked
package org.mescore.core.internal.linalg;

import org.jspecify.annotations.NullMarked;
