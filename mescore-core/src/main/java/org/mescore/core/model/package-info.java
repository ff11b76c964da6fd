/** Where models and solvers meet. A model is a {@link org.mescore.core.model.Likelihood}, which a
 * {@link org.mescore.core.model.ModelType} makes from columns. A solver climbs its {@link org.mescore.core.model.Expansion}s,
 * and {@link org.mescore.core.model.Inference} makes the table; the diagnosis reads its
 * {@link org.mescore.core.model.Inequalities}. Arrays are shared and not copied, and must not be changed. */
@NullMarked
package org.mescore.core.model;

import org.jspecify.annotations.NullMarked;
