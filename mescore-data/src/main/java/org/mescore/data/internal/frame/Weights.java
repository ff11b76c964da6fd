package org.mescore.data.internal.frame;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.data.internal.formula.Expression;

/**
 * The rows' weights as a model takes them.
 *
 * @param sum of the weights as they were given
 */
record Weights(double @Nullable [] values, boolean sampling, double sum, Optional<String> warning) {
    static final Weights NONE = new Weights(null, false, Double.NaN, Optional.empty());

    static Weights of(Roles roles, Evaluator evaluator) {
        if (roles.weights() == null) {
            if (roles.sampling()) {
                throw new InputException("Sampling weights need their column; name it with Analysis.withWeights.");
            }
            return NONE;
        }
        double[] given = evaluator.numbers(new Expression.Name(roles.weights()));
        double sum = Arrays.stream(given).sum();
        // A model refuses bad weights with their row, so those pass as they are.
        if (!(sum > 0) || Double.isInfinite(sum) || Arrays.stream(given).anyMatch(weight -> weight < 0)) {
            return new Weights(given, roles.sampling(), sum, Optional.empty());
        }
        if (roles.sampling()) {
            return new Weights(
                    Dense.scaled(
                            given,
                            Arrays.stream(given).filter(weight -> weight > 0).count() / sum),
                    true,
                    sum,
                    Optional.empty());
        }
        return new Weights(
                given,
                false,
                sum,
                Optional.of("The weights " + Wording.quote(roles.weights())
                                + " are not whole numbers, yet were taken as frequencies: as "
                                + Wording.brief(sum)
                                + " observations. If they are survey or probability weights, "
                                + (roles.cluster() == null
                                        ? "every error and p-value is wrong"
                                        : "a penalty or a prior has the wrong strength")
                                + "; use Analysis.withWeightType(SAMPLING).")
                        .filter(sentence -> Counts.rounded(given).isEmpty()));
    }

    /** The weights, if they count copies. */
    Optional<double[]> frequencies() {
        return Optional.ofNullable(values).filter(given -> !sampling);
    }
}
