/** The one safeguarded Newton iteration that every solver uses, and the objectives it climbs. Not for users. */
@NullMarked
package org.mescore.core.internal.solve;

import org.jspecify.annotations.NullMarked;
