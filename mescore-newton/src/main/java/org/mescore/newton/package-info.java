/** Maximum likelihood, and the estimators that add a prior, a penalty or an asymptote to it. */
@NullMarked
package org.mescore.newton;

import org.jspecify.annotations.NullMarked;
