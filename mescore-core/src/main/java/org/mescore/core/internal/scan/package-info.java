/** Adds one column after another to a fitted regression, as a scan of markers does. */
@NullMarked
package org.mescore.core.internal.scan;

import org.jspecify.annotations.NullMarked;
