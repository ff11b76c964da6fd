package org.mescore.core.model;

import java.util.List;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Request;
import org.mescore.api.Separation;
import org.mescore.api.Solver;

/**
 * A likelihood that is integrated over random effects. Its coordinates are those of its fixed part, and then the
 * variances' parameters, which are no coefficients. A variance may be 0 or infinite, so the model knows its own maxima best.
 * Only a solver that {@link Solver#takesRandomEffects} is given one.
 */
public interface MixedLikelihood extends Likelihood {
    /** The model without its random effects. */
    Likelihood fixedPart();

    /** The state of each variance's maximum-likelihood estimate. */
    List<Separation.Variance> variances();

    /** The table at the highest maximum, with its {@link Fit#random() random part}. On separated data it is the limiting model's. */
    Fit.Builder maximumLikelihood(Request request, Intervals intervals);

    /**
     * The same with Jeffreys' penalty of the fixed part, and a penalty that keeps the variances from 0 and from infinity.
     *
     * @param soft whether Jeffreys' penalty too fades as the rows grow many
     * @param starts in the fixed part's coordinates
     */
    Fit.Builder penalised(boolean soft, List<double[]> starts, Request request, Intervals intervals);

    /**
     * A row's mean over all random effects at a point.
     *
     * @param x as {@link org.mescore.core.Predictor#predict} takes it
     * @param gradient gets {@code weight} times the mean's gradient added
     */
    double marginalMean(double[] point, double[] x, double offset, double weight, double[] gradient);

    /**
     * How Wald's limits and tests of some coefficients allow for few groups.
     *
     * @param coefficients places among the terms
     */
    FewGroups fewGroups(int[] coefficients);

    /**
     * An allowance for the uncertain variance behind a comparison between groups.
     *
     * @param factor by which a standard error is multiplied
     * @param degrees of freedom; infinite where no allowance is needed
     */
    record FewGroups(double factor, double degrees) {}
}
