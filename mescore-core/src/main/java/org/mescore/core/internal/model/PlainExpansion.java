package org.mescore.core.internal.model;

import org.jspecify.annotations.Nullable;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.model.Expansion;

/** An expansion with a dense information matrix, which is factored when it is needed. */
public class PlainExpansion implements Expansion {
    private final double[] point;
    private final double value;
    private final double[] gradient;
    private final double[][] information;
    private final boolean exact;
    private final @Nullable Expansion unpenalised;
    private volatile @Nullable Cholesky metric;

    public PlainExpansion(
            double[] point,
            double value,
            double[] gradient,
            double[][] information,
            boolean exact,
            @Nullable Expansion unpenalised) {
        this.point = point;
        this.value = value;
        this.gradient = gradient;
        this.information = information;
        this.exact = exact;
        this.unpenalised = unpenalised;
    }

    @Override
    public double[] point() {
        return point;
    }

    @Override
    public double value() {
        return value;
    }

    @Override
    public double[] gradient() {
        return gradient;
    }

    @Override
    public double[][] information() {
        return information;
    }

    @Override
    public boolean isExact() {
        return exact;
    }

    @Override
    public Expansion likelihood() {
        return unpenalised == null ? this : unpenalised;
    }

    @Override
    public double unit() {
        return unpenalised == null ? 1 : unpenalised.unit();
    }

    @Override
    public double dispersion() {
        return unpenalised == null ? 1 : unpenalised.dispersion();
    }

    @Override
    public Cholesky metric() {
        Cholesky known = metric;
        if (known == null) {
            known = Cholesky.of(information);
            metric = known;
        }
        return known;
    }
}
