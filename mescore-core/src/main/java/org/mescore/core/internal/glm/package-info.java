/** A regression as solvers see it: working coefficients, passes over the rows, and the likelihood. Not for users. */
@NullMarked
package org.mescore.core.internal.glm;

import org.jspecify.annotations.NullMarked;
