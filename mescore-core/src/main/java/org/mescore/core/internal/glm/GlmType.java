package org.mescore.core.internal.glm;

import java.util.Optional;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Predictor;
import org.mescore.core.internal.design.LocalDesign;
import org.mescore.core.internal.design.Outcomes;
import org.mescore.core.internal.family.FamilyRows;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;

/** A family with its link, as a kind of model. */
public final class GlmType implements ModelType {
    private final Family family;
    private final Link link;

    public GlmType(Family family, Link link) {
        if (!family.links().contains(link)) {
            throw new InputException("The " + family.label() + " family does not take the " + link.label()
                    + " link; use "
                    + Wording.either(family.links().stream().map(Link::label).toList()) + ".");
        }
        this.family = family;
        this.link = link;
    }

    @Override
    public String id() {
        return family.label();
    }

    @Override
    public Optional<Family> family() {
        return Optional.of(family);
    }

    @Override
    public Optional<Link> link() {
        return Optional.of(link);
    }

    @Override
    public Optional<String> ratioName() {
        return Optional.ofNullable(
                link == Link.LOGIT
                        ? "Odds ratio"
                        : link != Link.LOG ? null : family == Family.POISSON ? "Rate ratio" : "Mean ratio");
    }

    @Override
    public Glm likelihood(ModelData data) {
        return new Glm(LocalDesign.build(data, Outcomes.checked(family, data)), FamilyRows.of(family, link));
    }

    @Override
    public Predictor predictor(Fit fit, Details state) {
        return Predictor.linear(fit, link);
    }
}
