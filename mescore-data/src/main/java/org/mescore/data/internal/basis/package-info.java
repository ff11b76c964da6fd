/** Terms that learn constants from the training rows: splines, polynomials, scaling and bands. Not for users. */
@NullMarked
package org.mescore.data.internal.basis;

import org.jspecify.annotations.NullMarked;
