/** SPSS's .sav and .zsav files, after the description in the PSPP developers' guide. */
@NullMarked
package org.mescore.formats.internal.spss;

import org.jspecify.annotations.NullMarked;
