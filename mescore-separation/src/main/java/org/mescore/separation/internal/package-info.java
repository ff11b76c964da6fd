/** The geometry of separation. A model's directions of recession form the cone C of all b with a'b ≥ 0 for each of its
 * inequalities, called rows here, and a'b = 0 for its equalities. A row is separated if some b in C has a'b positive. Not
 * for users. */
@NullMarked
package org.mescore.separation.internal;

import org.jspecify.annotations.NullMarked;
