package org.mescore.models.internal;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mescore.core.kit.Information;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.WorkingRows;

/** The required parts of an expansion, to which a model adds its own. */
public abstract class BaseExpansion implements Expansion {
    private final Expansion parts;

    private final @Nullable Information sampled;

    /** {@code sampled} is the estimates' inverse covariance under sampling weights, or null for frequencies. */
    protected BaseExpansion(Expansion parts, @Nullable Information sampled) {
        this.parts = parts;
        this.sampled = sampled;
    }

    /** The same expansion, whose adjustments take this inverse covariance. */
    protected abstract Expansion with(Information precision);

    /** The inverse covariance that adjustments take. */
    protected final Information precision() {
        return sampled == null ? metric() : sampled;
    }

    @Override
    public Optional<Expansion> sampled() {
        return Optional.of(with(WorkingRows.sampledInformation(this)));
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
