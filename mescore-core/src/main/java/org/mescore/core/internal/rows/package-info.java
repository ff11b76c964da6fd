/**
 * Data in blocks of rows, and passes over them. A pass adds small results in a fixed order, so its digits do not
 * depend on the threads that ran it. Not for users.
 */
@NullMarked
package org.mescore.core.internal.rows;

import org.jspecify.annotations.NullMarked;
