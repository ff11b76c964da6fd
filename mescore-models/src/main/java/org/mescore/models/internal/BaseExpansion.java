package org.mescore.models.internal;

import org.mescore.core.kit.Information;
import org.mescore.core.model.Expansion;

/** The required parts of an expansion, to which a model adds its own. */
public abstract class BaseExpansion implements Expansion {
    private final Expansion parts;

    protected BaseExpansion(Expansion parts) {
        this.parts = parts;
    }

    @Override
    public double[] point() {
        return parts.point();
    }

    @Override
    public double value() {
        return parts.value();
    }

    @Override
    public double[] gradient() {
        return parts.gradient();
    }

    @Override
    public double[][] information() {
        return parts.information();
    }

    @Override
    public Information metric() {
        return parts.metric();
    }

    @Override
    public boolean isExact() {
        return parts.isExact();
    }
}
