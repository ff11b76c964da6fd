package org.mescore.core.internal.glm;

import java.util.Optional;
import java.util.stream.IntStream;
import org.mescore.api.Criteria;
import org.mescore.api.Fit;
import org.mescore.api.Wording;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Regression;
import org.mescore.core.internal.design.Design;
import org.mescore.core.internal.family.FamilyRows;
import org.mescore.core.kit.Objective;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inequalities;

/** A generalised linear model: a sum over rows that also has a deviance, and perhaps a dispersion. */
public class Glm extends RowSum {
    /** Convergence is judged in standard errors; in an exact fit they are taken as this share of the responses. */
    private static final double LEAST_SPREAD = 1e-5;

    /** Residuals below this share of the responses are rounding, and measure no dispersion. */
    private static final double EXACT_FIT = 1e-14;

    private final FamilyRows model;

    public Glm(Design design, FamilyRows model) {
        this(design, design.coordinates(), model);
    }

    /** Another design under the same family and link. */
    protected Glm(Design design, Coordinates coordinates, Glm like) {
        this(design, coordinates, like.model);
    }

    Glm(Design design, Coordinates coordinates, FamilyRows model) {
        super(design, coordinates, model);
        this.model = model;
    }

    /** The model of a regression that mescore made. */
    public static Glm of(Regression regression) {
        return (Glm) regression.likelihood();
    }

    @Override
    public FamilyRows model() {
        return model;
    }

    /** The sums of one pass at a point. */
    public Evaluation evaluate(double[] gamma) {
        boolean constant = coordinates().hasIntercept()
                && !hasOffset()
                && IntStream.range(1, gamma.length).allMatch(j -> gamma[j] == 0);
        return constant
                ? Evaluation.ofConstant(design(), model, gamma, model.hasDispersion())
                : Evaluation.of(rows(), model, gamma, model.hasDispersion());
    }

    @Override
    public Expansion at(double[] gamma) {
        Evaluation sums = evaluate(gamma);
        if (!model.hasDispersion()) {
            return new RowExpansion(rows(), model, gamma, sums, 1, 1);
        }
        // The size of a Pearson residual whose mean is off by its whole self is the scale of their rounding errors.
        double scale = model.family() == Family.GAUSSIAN
                ? totals().largestResponse()
                : model.family() == Family.POISSON && totals().largestResponse() > 0
                        ? Math.sqrt(totals().largestResponse())
                        : 1;
        double dispersion = degreesOfFreedom() > 0 ? sums.pearson() / degreesOfFreedom() : Double.NaN;
        return new RowExpansion(
                rows(),
                model,
                gamma,
                sums,
                Math.max(Math.pow(LEAST_SPREAD * scale, 2), sampleSize() > 0 ? sums.pearson() / sampleSize() : 0),
                Math.sqrt(dispersion) <= EXACT_FIT * scale ? 0 : dispersion);
    }

    @Override
    public Optional<Inequalities> inequalities() {
        return model.family().hasDispersion() ? Optional.empty() : super.inequalities();
    }

    @Override
    public double degreesOfFreedom() {
        return model.hasDispersion() ? sampleSize() - size() : Double.POSITIVE_INFINITY;
    }

    @Override
    public double deviance(double value) {
        return 2 * (totals().saturated() - value);
    }

    @Override
    public Fit.Builder describe(Fit.Builder fit, double value) {
        double logLikelihood = model.logLikelihood(value, totals().constant(), sampleSize());
        return fit.logLikelihood(logLikelihood)
                .criteria(Criteria.of(logLikelihood, size() + (model.hasDispersion() ? 1 : 0), sampleSize()))
                .deviance(Math.max(0, deviance(value)));
    }

    @Override
    public Optional<String> hazard() {
        if (!totals().hasVastOffset() || model.link() == Link.IDENTITY) {
            return Optional.empty();
        }
        return Optional.of("The likely cause is the offset, which runs from " + Wording.brief(totals().leastOffset())
                + " to " + Wording.brief(totals().greatestOffset()) + " on the scale of the "
                + model.link().label() + " link; an exposure enters by its log.");
    }

    @Override
    public Optional<Objective<?>> roughJeffreys() {
        return EvenLeverages.pays(this) ? Optional.of(new EvenLeverages(this)) : Optional.empty();
    }
}
