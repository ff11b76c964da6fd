/** The workings of a comparison: samples, folds and scores. Not for users. */
@NullMarked
package org.mescore.analysis.internal.compare;

import org.jspecify.annotations.NullMarked;
