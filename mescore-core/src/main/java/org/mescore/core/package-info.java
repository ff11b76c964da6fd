/**
 * Regression problems and what solvers share: families and links, the design, penalised likelihood, Wald inference
 * and prediction.
 */
@NullMarked
package org.mescore.core;

import org.jspecify.annotations.NullMarked;
