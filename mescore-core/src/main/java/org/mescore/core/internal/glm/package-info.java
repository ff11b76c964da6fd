/** Likelihoods of a row model on a dense design, and the generalised linear models among them. */
@NullMarked
package org.mescore.core.internal.glm;

import org.jspecify.annotations.NullMarked;
