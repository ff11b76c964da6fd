package org.mescore.analysis.internal.compare;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.mescore.core.Link;
import org.mescore.core.Prediction;
import org.mescore.core.Wald;

/**
 * The sampling error of an AUC or a concordance.
 *
 * @param share the AUC of the guesses that it was found from
 * @param others the observations that events are ranked against
 * @param degrees of freedom of the variance
 * @param inflation what every variance is multiplied by
 */
public record RankError(double share, double variance, double events, double others, double degrees, double inflation) {
    static final RankError NONE = new RankError(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, 1);

    /** With fewer events or non-events than this, the variance is often far too small. */
    private static final double FEW = 30;

    /** Each halving gains a bit. */
    private static final int HALVINGS = 50;

    /** In cross-validation each row also shapes the predictions of the others. Where the terms predict little, that doubles the variance. */
    RankError crossValidated() {
        return new RankError(share, variance, events, others, degrees, 2);
    }

    /** The mean error of repeats on the same rows. */
    public static RankError mean(List<RankError> all) {
        ToDoubleFunction<ToDoubleFunction<RankError>> mean =
                part -> all.stream().mapToDouble(part).average().orElse(Double.NaN);
        return new RankError(
                mean.applyAsDouble(RankError::share),
                mean.applyAsDouble(RankError::variance),
                mean.applyAsDouble(RankError::events),
                mean.applyAsDouble(RankError::others),
                mean.applyAsDouble(RankError::degrees),
                mean.applyAsDouble(RankError::inflation));
    }

    /**
     * Limits about an AUC, on the logit scale. With few events or a perfect ranking they are at least Newcombe's (2006), whose variance
     * follows from the AUC that is being tried.
     */
    public Prediction limits(double auc, double level) {
        if (!(events > 0 && others > 0 && degrees >= 1) || Double.isNaN(auc)) {
            return new Prediction(auc, Double.NaN, Double.NaN);
        }
        double critical = Wald.critical(level, degrees) * Math.sqrt(inflation);
        double half = critical * Math.sqrt(variance) / (share * (1 - share));
        boolean regular = half > 0 && Double.isFinite(half) && auc > 0 && auc < 1;
        double lower = regular ? Link.LOGIT.mean(Link.LOGIT.predictor(auc) - half) : auc;
        double upper = regular ? Link.LOGIT.mean(Link.LOGIT.predictor(auc) + half) : auc;
        return regular && Math.min(events, others) >= FEW
                ? new Prediction(auc, lower, upper)
                : new Prediction(
                        auc, Math.min(lower, score(auc, 0, critical)), Math.max(upper, score(auc, 1, critical)));
    }

    /** The value between an AUC and an end from which that AUC lies so many standard errors. */
    private double score(double auc, double end, double critical) {
        double inside = auc;
        double outside = end;
        for (int k = 0; k < HALVINGS; k++) {
            double a = (inside + outside) / 2;
            double spread = a
                    * (1 - a)
                    * (1 + ((events + others) / 2 - 1) * ((1 - a) / (2 - a) + a / (1 + a)))
                    / (events * others);
            if (Math.abs(a - auc) <= critical * Math.sqrt(spread)) {
                inside = a;
            } else {
                outside = a;
            }
        }
        return inside;
    }
}
