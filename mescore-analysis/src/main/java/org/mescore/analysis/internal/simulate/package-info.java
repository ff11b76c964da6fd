/** The workings of a simulation: its data sets, their fits, and the sums of errors. Not for users. */
@NullMarked
package org.mescore.analysis.internal.simulate;

import org.jspecify.annotations.NullMarked;
