/** Models with factors of many levels, whose indicator columns are never formed. The working coordinates are the largest
 * factor's levels, then the other factors', then the slopes. That factor's block of the information is diagonal, and is
 * eliminated; nothing is rows × levels. Not for users. */
@NullMarked
package org.mescore.core.internal.absorb;

import org.jspecify.annotations.NullMarked;
