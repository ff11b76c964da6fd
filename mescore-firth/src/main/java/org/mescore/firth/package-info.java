/** Bias-reduced estimates, which are finite on separated data: Firth's, and its corrections FLIC and FLAC. */
@NullMarked
package org.mescore.firth;

import org.jspecify.annotations.NullMarked;
