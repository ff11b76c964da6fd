/** A likelihood as a problem in users' coefficients, and the plain forms of the model interface. Not for users. */
@NullMarked
package org.mescore.core.internal.model;

import org.jspecify.annotations.NullMarked;
