/** Files of genotypes, read a variant at a time, and the matching of their samples to a table's rows. Not for users. */
@NullMarked
package org.mescore.data.internal.genotype;

import org.jspecify.annotations.NullMarked;
