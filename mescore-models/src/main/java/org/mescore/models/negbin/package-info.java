/** Negative binomial regression, for counts that vary more than Poisson ones. */
@NullMarked
package org.mescore.models.negbin;

import org.jspecify.annotations.NullMarked;
