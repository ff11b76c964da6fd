/** Profile limits and likelihood-ratio tests. */
@NullMarked
package org.mescore.core.internal.inference;

import org.jspecify.annotations.NullMarked;
