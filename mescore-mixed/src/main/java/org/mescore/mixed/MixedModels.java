package org.mescore.mixed;

import java.util.Optional;
import org.mescore.core.Family;
import org.mescore.core.model.ModelType;
import org.mescore.core.model.RandomEffects;

/** Adds normal random effects to the binomial and Poisson families. */
public final class MixedModels implements RandomEffects {
    @Override
    public Optional<ModelType> addTo(ModelType plain) {
        return plain.family()
                .filter(family -> family == Family.BINOMIAL || family == Family.POISSON)
                .map(family -> new MixedModel(plain, 0));
    }
}
