package org.mescore.api;

import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** A smooth restriction on the parameters: c(θ) = 0 or c(θ) ≤ 0. */
public interface Constraint {
    /** How results and messages refer to this constraint. */
    String name();

    /** True for c(θ) = 0, false for c(θ) ≤ 0. */
    boolean isEquality();

    /** Returns c(θ). */
    double value(double[] theta);

    /** The gradient of c, or empty to have it found by differences. */
    default Optional<double[]> gradient(double[] theta) {
        return Optional.empty();
    }

    /** The constraint c(θ) = 0. */
    static Constraint zero(String name, ToDoubleFunction<double[]> c) {
        return new FunctionConstraint(name, true, c, null);
    }

    /** The constraint c(θ) ≤ 0. */
    static Constraint atMostZero(String name, ToDoubleFunction<double[]> c) {
        return new FunctionConstraint(name, false, c, null);
    }

    /** The constraint a'θ = bound. */
    static Constraint linearEquality(String name, double[] a, double bound) {
        return FunctionConstraint.linear(name, true, a.clone(), bound);
    }

    /** The constraint a'θ ≤ bound. */
    static Constraint linearAtMost(String name, double[] a, double bound) {
        return FunctionConstraint.linear(name, false, a.clone(), bound);
    }
}
