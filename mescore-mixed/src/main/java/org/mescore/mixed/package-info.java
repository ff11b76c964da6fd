/**
 * Binomial and Poisson models with normal random effects. A row's linear predictor is x'γ + Σ z'Λu over its groups, with u
 * standard normal and Λ lower triangular. The entries of each Λ follow γ among the working coordinates. The likelihood is even in
 * each column of Λ, so a variance of 0 is an ordinary maximum, and needs no bound.
 */
@NullMarked
package org.mescore.mixed;

import org.jspecify.annotations.NullMarked;
