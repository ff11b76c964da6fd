/** Exact conditional inference, by counting the outcomes that share the other terms' statistics (Hirji, Mehta and Patel 1987). */
@NullMarked
package org.mescore.exact;

import org.jspecify.annotations.NullMarked;
