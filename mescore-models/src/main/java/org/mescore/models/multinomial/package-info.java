/** Multinomial logistic regression: each level against the baseline. */
@NullMarked
package org.mescore.models.multinomial;

import org.jspecify.annotations.NullMarked;
