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
 * @param copies whether a row of weight k is k observations, and not one
 * @param sum of the weights as they were given
 */
record Weights(double @Nullable [] values, boolean sampling, boolean copies, double sum, Optional<String> warning) {
    static final Weights NONE = new Weights(null, false, true, Double.NaN, Optional.empty());

    static Weights of(Roles roles, Evaluator evaluator) {
        boolean copies = !roles.sampling() && !roles.precision();
        if (roles.weights() == null) {
            if (!copies) {
                throw new InputException((roles.sampling() ? "Sampling" : "Precision")
                        + " weights need their column; name it with Analysis.withWeights.");
            }
            return NONE;
        }
        double[] given = evaluator.numbers(new Expression.Name(roles.weights()));
        double sum = Arrays.stream(given).sum();
        // A model refuses bad weights with their row, so those pass as they are.
        if (!(sum > 0) || Double.isInfinite(sum) || Arrays.stream(given).anyMatch(weight -> weight < 0)) {
            return new Weights(given, roles.sampling(), copies, sum, Optional.empty());
        }
        if (!copies) {
            return new Weights(
                    Dense.scaled(
                            given,
                            Arrays.stream(given).filter(weight -> weight > 0).count() / sum),
                    roles.sampling(),
                    false,
                    sum,
                    Optional.empty());
        }
        return new Weights(
                given,
                false,
                true,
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
        return Optional.ofNullable(values).filter(given -> copies);
    }
}
