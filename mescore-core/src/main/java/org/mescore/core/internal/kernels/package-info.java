/** The kernels that need nothing but a JVM. Not for users, who choose them by id. */
@NullMarked
package org.mescore.core.internal.kernels;

import org.jspecify.annotations.NullMarked;
