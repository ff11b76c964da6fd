/** From an optimum to a table: standard errors, Wald and profile limits, and tests. Not for users. */
@NullMarked
package org.mescore.core.internal.inference;

import org.jspecify.annotations.NullMarked;
