/** What every job shares: a model's specification, the choice of a solver, and what is said of a fit. Not for users. */
@NullMarked
package org.mescore.analysis.internal.fit;

import org.jspecify.annotations.NullMarked;
