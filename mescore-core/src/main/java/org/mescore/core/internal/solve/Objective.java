package org.mescore.core.internal.solve;

/** A smooth function to maximise. */
@FunctionalInterface
public interface Objective<L extends Local> {
    L at(double[] point);
}
