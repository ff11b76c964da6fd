package org.mescore.core.kit;

/** A smooth function to maximise. */
@FunctionalInterface
public interface Objective<L extends Approximation> {
    L at(double[] point);
}
