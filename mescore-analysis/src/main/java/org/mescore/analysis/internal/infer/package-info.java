/** What is worked out from a finished fit: robust errors, marginal effects, and predictions in the limit. Not for users. */
@NullMarked
package org.mescore.analysis.internal.infer;

import org.jspecify.annotations.NullMarked;
