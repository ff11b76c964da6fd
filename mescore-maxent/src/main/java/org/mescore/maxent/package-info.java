/**
 * The maximum-entropy solver for score equations (Calcagnì et al. 2019). Inside, each parameter is measured from the
 * middle of its support in half-widths, so that it lies in (−1, 1).
 */
@NullMarked
package org.mescore.maxent;

import org.jspecify.annotations.NullMarked;
