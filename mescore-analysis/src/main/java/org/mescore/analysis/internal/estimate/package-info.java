/** One sample's likelihood under each distribution. Not for users. */
@NullMarked
package org.mescore.analysis.internal.estimate;

import org.jspecify.annotations.NullMarked;
