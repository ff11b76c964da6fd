/**
 * The geometry of separation. Row i has the sign sᵢ of the way in which its linear predictor can go to infinity and
 * gain likelihood. The directions of recession form the cone C of all b with sᵢxᵢ'b ≥ 0, and xᵢ'b = 0 where sᵢ = 0.
 * A row is separated if some b in C has sᵢxᵢ'b positive. Not for users.
 */
@NullMarked
package org.mescore.separation.internal;

import org.jspecify.annotations.NullMarked;
