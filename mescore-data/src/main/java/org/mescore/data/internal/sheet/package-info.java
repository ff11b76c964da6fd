/** The cells of xlsx workbooks (ECMA-376), as texts. */
@NullMarked
package org.mescore.data.internal.sheet;

import org.jspecify.annotations.NullMarked;
