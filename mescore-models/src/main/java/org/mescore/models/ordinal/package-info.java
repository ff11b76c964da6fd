/** Cumulative link models for a response of ordered levels. */
@NullMarked
package org.mescore.models.ordinal;

import org.jspecify.annotations.NullMarked;
