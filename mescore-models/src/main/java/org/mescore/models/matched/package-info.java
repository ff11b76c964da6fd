/** Conditional logistic regression for matched sets. */
@NullMarked
package org.mescore.models.matched;

import org.jspecify.annotations.NullMarked;
