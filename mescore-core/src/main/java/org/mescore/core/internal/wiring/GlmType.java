package org.mescore.core.internal.wiring;

import java.util.Optional;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.StandardErrors;
import org.mescore.api.Wording;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Predictor;
import org.mescore.core.internal.absorb.AbsorbedGlm;
import org.mescore.core.internal.design.LocalDesign;
import org.mescore.core.internal.design.Outcomes;
import org.mescore.core.internal.family.FamilyRows;
import org.mescore.core.internal.family.Quasi;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.model.Description;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.core.model.Residual;
import org.mescore.core.rows.LinearRows;

/** A family with its link, as a kind of model. */
final class GlmType implements ModelType {
    private final Family family;
    private final Link link;

    private final boolean quasi;

    GlmType(Family family, Link link, boolean quasi) {
        if (quasi && family.hasDispersion()) {
            throw new InputException("The " + family.label() + " family has a dispersion already.");
        }
        this.quasi = quasi;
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
        return (quasi ? "quasi" : "") + family.label();
    }

    @Override
    public Optional<Family> family() {
        return Optional.of(family).filter(own -> !quasi);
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
    public LinearRows likelihood(ModelData data) {
        return data.absorbed().isEmpty()
                ? new Glm(LocalDesign.build(data, outcomes(data)), rows())
                : AbsorbedGlm.of(data, outcomes(data), rows());
    }

    private Outcomes outcomes(ModelData data) {
        return quasi ? Outcomes.inRange(family, data) : Outcomes.checked(family, data);
    }

    private FamilyRows rows() {
        return quasi ? new Quasi(FamilyRows.of(family, link)) : FamilyRows.of(family, link);
    }

    @Override
    public boolean absorbsFactors() {
        return true;
    }

    @Override
    public ModelType withLink(Link other) {
        return new GlmType(family, other, quasi);
    }

    @Override
    public Response response() {
        return family == Family.BINOMIAL
                ? Response.SHARE
                : family == Family.POISSON && !quasi ? Response.COUNT : Response.NUMBER;
    }

    @Override
    public Predictor predictor(Fit fit, Details state) {
        return Predictor.linear(fit, link);
    }

    private String title() {
        return switch (family) {
                    case BINOMIAL ->
                        quasi
                                ? "quasi-binomial " + link.label()
                                : link == Link.LOGIT
                                        ? "logistic"
                                        : link == Link.CLOGLOG ? "complementary log-log" : link.label();
                    case POISSON -> quasi ? "quasi-Poisson" : "Poisson";
                    case GAUSSIAN -> "linear";
                    case GAMMA -> link.label() + "-link gamma";
                }
                + " regression";
    }

    /** Warns of Poisson counts whose deviance is far above its degrees of freedom. */
    @Override
    public Fit review(Likelihood likelihood, Fit fit) {
        double degrees =
                likelihood.sampleSize() - LinearStructure.of(likelihood).rank();
        double ratio = fit.deviance() / degrees;
        boolean spread = family == Family.POISSON
                && !quasi
                && fit.standardErrors() == StandardErrors.MODEL
                && fit.intervals() != Intervals.NONE
                && degrees > 0
                && ratio > Math.max(2, 1 + 5 * Math.sqrt(2 / degrees));
        if (family == Family.POISSON
                && likelihood instanceof Glm glm
                && glm.totals().largestResponse() == 1
                && !glm.hasOffset()
                && !quasi) {
            return fit.toBuilder()
                    .note("The response is 0 or 1, so the rate ratios are risk ratios"
                            + (fit.standardErrors() == StandardErrors.MODEL
                                    ? ". Their limits are too wide unless the errors are robust; ask for that with Analysis.withRobustErrors."
                                    : "."))
                    .build();
        }
        return !spread
                ? fit
                : fit.toBuilder()
                        .warning(
                                "The deviance is " + Wording.rounded(ratio, 3)
                                        + " times its degrees of freedom, so the counts vary more than this Poisson model allows, and its errors and p-values are too small. Consider the negbin or quasipoisson family, or robust errors.")
                        .build();
    }

    @Override
    public Description description() {
        Description plain = ModelType.super.description().withResiduals(Residual.of(new Residual.Distribution() {
            @Override
            public double variance(Fit fit, double mean) {
                return family.variance(mean);
            }

            @Override
            public double deviance(Fit fit, double y, double mean) {
                return family.deviance(y, mean);
            }
        }));
        plain = plain.withTitle(title(), "");
        if (family == Family.BINOMIAL) {
            plain = plain.withReferences(
                    Description.SEPARATION,
                    "Albert A, Anderson JA (1984). On the existence of maximum likelihood estimates in logistic regression models. Biometrika 71, 1-10.");
        } else if (family == Family.POISSON) {
            plain = plain.withReferences(
                    Description.SEPARATION,
                    "Santos Silva JMC, Tenreyro S (2010). On the existence of the maximum likelihood estimates in Poisson regression. Economics Letters 107, 310-312.");
        }
        if (link == Link.LOGIT) {
            plain = plain.withReferences(
                    "firth",
                    "Heinze G, Schemper M (2002). A solution to the problem of separation in logistic regression. Statistics in Medicine 21, 2409-2419.");
        }
        return !quasi
                ? plain
                : plain.withQuasiLikelihood()
                        .withScoring(Description.Scoring.SQUARED_ERROR)
                        .withReferences(
                                "",
                                "Wedderburn RWM (1974). Quasi-likelihood functions, generalized linear models, and the Gauss-Newton method. Biometrika 61, 439-447.");
    }
}
