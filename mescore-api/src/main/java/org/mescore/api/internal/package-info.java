/** The table of coefficients that a fit and the command both print. Not for users. */
@NullMarked
package org.mescore.api.internal;

import org.jspecify.annotations.NullMarked;
