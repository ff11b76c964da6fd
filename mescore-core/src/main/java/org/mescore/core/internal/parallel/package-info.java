/** Runs independent tasks on a shared pool of threads. */
@NullMarked
package org.mescore.core.internal.parallel;

import org.jspecify.annotations.NullMarked;
