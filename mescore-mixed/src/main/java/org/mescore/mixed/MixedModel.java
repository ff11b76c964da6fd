package org.mescore.mixed;

import java.util.Optional;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.core.Link;
import org.mescore.core.Predictor;
import org.mescore.core.model.Description;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;

/** A binomial or Poisson family with random effects, as a kind of model. With 0 nodes, quadrature takes as many as it needs. */
record MixedModel(ModelType plain, int nodes) implements ModelType {
    @Override
    public String id() {
        return plain.id();
    }

    @Override
    public Description description() {
        Description own = plain.description();
        return own.withTitle("mixed-effects " + own.title(), "")
                .withQuantity(MixedPredictor.MARGINAL, "over all groups")
                .withReferences(
                        "firth",
                        "Sterzinger P, Kosmidis I (2023). Maximum softly-penalized likelihood for mixed effects logistic regression. Statistics and Computing 33, 53.");
    }

    @Override
    public Response response() {
        return plain.response();
    }

    @Override
    public Optional<Link> link() {
        return plain.link();
    }

    @Override
    public ModelType withLink(Link other) {
        return new MixedModel(plain.withLink(other), nodes);
    }

    @Override
    public ModelType with(String setting, String value) {
        if (!setting.equals("quadrature")) {
            return ModelType.super.with(setting, value);
        }
        int count = value.matches("\\d{1,3}") ? Integer.parseInt(value) : 0;
        if (count < 1 || count > HermiteRule.MOST_NODES) {
            throw new InputException(
                    "Quadrature takes from 1 to " + HermiteRule.MOST_NODES + " nodes; got " + value + ".");
        }
        return new MixedModel(plain, count);
    }

    @Override
    public Optional<String> ratioName() {
        return plain.ratioName();
    }

    @Override
    public Likelihood likelihood(ModelData data) {
        if (data.random().isEmpty() || !data.absorbed().isEmpty()) {
            throw new InputException("A mixed model needs a random term, and absorbs no factors.");
        }
        return new Mixed(plain.family().orElseThrow(), plain.link().orElseThrow(), data, nodes);
    }

    @Override
    public Details state(Likelihood likelihood, Fit fit) {
        return MixedPredictor.state((Mixed) likelihood, fit);
    }

    @Override
    public Predictor predictor(Fit fit, Details state) {
        return new MixedPredictor(plain.link().orElseThrow(), fit, state);
    }
}
