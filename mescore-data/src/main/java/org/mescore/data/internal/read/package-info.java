/** From bytes to cells: compression, encodings, separators, workbooks, the header row and numbers. Not for users. */
@NullMarked
package org.mescore.data.internal.read;

import org.jspecify.annotations.NullMarked;
