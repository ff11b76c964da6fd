/** Stata's .dta files of formats 114 to 121, after StataCorp's published description. */
@NullMarked
package org.mescore.formats.internal.stata;

import org.jspecify.annotations.NullMarked;
