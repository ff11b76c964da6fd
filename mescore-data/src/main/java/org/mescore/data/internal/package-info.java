/** Limits and text rules that reading, formulas and saved models share. Not for users. */
@NullMarked
package org.mescore.data.internal;

import org.jspecify.annotations.NullMarked;
