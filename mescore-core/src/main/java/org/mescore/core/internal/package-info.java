/** What the engine's other internal packages share. Not for users. */
@NullMarked
package org.mescore.core.internal;

import org.jspecify.annotations.NullMarked;
