package org.mescore.core.internal.glm;

import java.util.Optional;
import java.util.stream.IntStream;
import org.mescore.api.Fit;
import org.mescore.core.Regression;
import org.mescore.core.internal.design.Design;
import org.mescore.core.internal.family.FamilyRows;
import org.mescore.core.internal.leverage.EvenLeverages;
import org.mescore.core.internal.leverage.ReusedLeverages;
import org.mescore.core.internal.rows.LocalRows;
import org.mescore.core.internal.rowsum.Dispersion;
import org.mescore.core.internal.rowsum.Evaluation;
import org.mescore.core.internal.rowsum.RowExpansion;
import org.mescore.core.kit.Approximation;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Objective;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.Inference;

/** A generalised linear model: a sum over rows that also has a deviance, and perhaps a dispersion. */
@SuppressWarnings("deprecation") // Its overrides are of methods that only Likelihood deprecates.
public class Glm extends RowSum {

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
        Dispersion spread = model.hasDispersion()
                ? Dispersion.of(model, totals(), sums.pearson(), degreesOfFreedom())
                : Dispersion.FIXED;
        return new RowExpansion(rows(), model, gamma, sums, spread.unit(), spread.estimate());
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
        return totals().describe(fit, model, value, size());
    }

    @Override
    public Optional<String> likelyCauseOfFailure() {
        return totals().likelyCauseOfFailure(model);
    }

    @Override
    public Optional<Optimum<?>> approachJeffreys(Monitor<Approximation> trace) {
        return EvenLeverages.pays(this) ? Optional.of(EvenLeverages.approach(this, design(), trace)) : Optional.empty();
    }

    @Override
    public Objective<Expansion> forOneClimb() {
        return Inference.isCostly(this) && rows() instanceof LocalRows && !model.hasDispersion()
                ? new ReusedLeverages(this)
                : this;
    }
}
