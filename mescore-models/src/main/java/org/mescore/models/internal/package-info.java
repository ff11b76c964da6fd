/** What the models share: coordinates, units, inequalities and checks. Not for users. */
@NullMarked
package org.mescore.models.internal;

import org.jspecify.annotations.NullMarked;
