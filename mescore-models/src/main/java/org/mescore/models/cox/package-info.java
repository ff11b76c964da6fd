/** Cox's proportional hazards model, with strata and late entry. */
@NullMarked
package org.mescore.models.cox;

import org.jspecify.annotations.NullMarked;
