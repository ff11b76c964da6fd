/** Benchmarks: JMH for kernels and fits, and whole commands beside other programs. Not a library. */
@NullMarked
package org.mescore.bench;

import org.jspecify.annotations.NullMarked;
