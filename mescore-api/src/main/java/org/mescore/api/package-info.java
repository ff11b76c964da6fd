/**
 * The contracts that every other module rests on. A {@link org.mescore.api.Solver} turns a {@link
 * org.mescore.api.Problem} into a {@link org.mescore.api.Fit}; solvers and {@link org.mescore.api.Kernels} register
 * through {@code META-INF/services}.
 */
@NullMarked
package org.mescore.api;

import org.jspecify.annotations.NullMarked;
