/** Likelihoods that are sums over rows, the generalised linear models among them. Not for users. */
@NullMarked
package org.mescore.core.internal.glm;

import org.jspecify.annotations.NullMarked;
