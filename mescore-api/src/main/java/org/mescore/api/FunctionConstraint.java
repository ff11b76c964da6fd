package org.mescore.api;

import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The constraints that {@link Constraint}'s factories return; {@code slope} is set for a linear one. */
record FunctionConstraint(
        String name, boolean isEquality, ToDoubleFunction<double[]> function, double @Nullable [] slope)
        implements Constraint {
    static Constraint linear(String name, boolean isEquality, double[] a, double bound) {
        ToDoubleFunction<double[]> function = theta -> {
            if (theta.length != a.length) {
                throw new InputException(
                        "Constraint '" + name + "' has " + a.length + " factors for " + theta.length + " parameters.");
            }
            double sum = -bound;
            for (int j = 0; j < a.length; j++) {
                sum += a[j] * theta[j];
            }
            return sum;
        };
        return new FunctionConstraint(name, isEquality, function, a);
    }

    @Override
    public double value(double[] theta) {
        return function.applyAsDouble(theta);
    }

    @Override
    public Optional<double[]> gradient(double[] theta) {
        return Optional.ofNullable(slope).map(double[]::clone);
    }
}
