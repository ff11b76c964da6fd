package org.mescore.core.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.mescore.api.InputException;
import org.mescore.api.Registry;

/**
 * Adds random effects to kinds of model. An implementation holds no state, and registers in {@code
 * META-INF/services/org.mescore.core.model.RandomEffects}.
 */
public interface RandomEffects {
    /**
     * The same kind of model for data with {@link ModelData#random() random terms}.
     *
     * @throws InputException if nothing in the registry adds them to this kind
     */
    static ModelType addedTo(ModelType plain, Registry registry) {
        List<String> faults = new ArrayList<>();
        List<RandomEffects> all = registry.providers(
                RandomEffects.class,
                "source of random effects",
                own -> own.getClass().getName(),
                faults::add);
        return all.stream()
                .flatMap(own -> own.addTo(plain).stream())
                .findFirst()
                .orElseThrow(
                        () -> new InputException(
                                all.isEmpty()
                                        ? ("Random effects need the module mescore-mixed. " + String.join(" ", faults))
                                                .strip()
                                        : "The " + plain.id()
                                                + " family takes no random effects, which are for binomial and Poisson responses. To allow for groups, use clustered errors (Analysis.withClusters)."));
    }

    /** A type with the plain one's id, whose likelihoods are {@link MixedLikelihood}s; empty if it has none for that one. */
    Optional<ModelType> addTo(ModelType plain);
}
