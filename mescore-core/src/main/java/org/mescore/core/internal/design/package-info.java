/**
 * From users' columns to a well-conditioned working design: checks, centring and scaling, aliasing, and the map back
 * to users' coefficients. Not for users.
 */
@NullMarked
package org.mescore.core.internal.design;

import org.jspecify.annotations.NullMarked;
