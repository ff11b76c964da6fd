/** Each family's row-by-row arithmetic. It sees linear predictors and responses, never the design. Not for users. */
@NullMarked
package org.mescore.core.internal.family;

import org.jspecify.annotations.NullMarked;
