/** Tables from files, arrays and databases, and the formulas that turn them into regressions. */
@NullMarked
package org.mescore.data;

import org.jspecify.annotations.NullMarked;
