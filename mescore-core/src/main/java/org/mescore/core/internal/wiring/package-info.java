/** The one way from the public contracts to their implementations. */
@NullMarked
package org.mescore.core.internal.wiring;

import org.jspecify.annotations.NullMarked;
