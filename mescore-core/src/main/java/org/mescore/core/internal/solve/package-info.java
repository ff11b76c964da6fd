/** An objective on a slice of its coordinates, for the iteration and for profiles. Not for users. */
@NullMarked
package org.mescore.core.internal.solve;

import org.jspecify.annotations.NullMarked;
