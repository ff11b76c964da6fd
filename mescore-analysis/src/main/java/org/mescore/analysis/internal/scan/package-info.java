/** The workings of a scan: its inputs, and one fit after another from what they share. Not for users. */
@NullMarked
package org.mescore.analysis.internal.scan;

import org.jspecify.annotations.NullMarked;
