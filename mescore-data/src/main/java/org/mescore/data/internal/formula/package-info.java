/** R's formula language: tokens, expressions and their expansion into terms. Not for users. */
@NullMarked
package org.mescore.data.internal.formula;

import org.jspecify.annotations.NullMarked;
