package org.mescore.core.internal.rowsum;

import java.util.Optional;
import org.mescore.api.Criteria;
import org.mescore.api.Fit;
import org.mescore.api.Wording;
import org.mescore.core.Link;
import org.mescore.core.internal.family.FamilyRows;
import org.mescore.core.kit.Dense;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Rows;

/**
 * Sums over a regression's rows that do not depend on the coefficients.
 *
 * @param rows those of positive weight
 * @param copies the sum of frequencies
 * @param weight the sum of frequencies times trials
 * @param saturated the row model's value when every mean equals its response
 * @param constant what the row model leaves out of the log-likelihood
 */
public record Totals(
        long rows,
        double copies,
        double weight,
        double meanResponse,
        double largestResponse,
        double saturated,
        double constant,
        double leastOffset,
        double greatestOffset) {

    /** Rows whose offsets differ by more than this have means whose sum is lost in rounding, unless the columns make up for it. */
    private static final double VAST = 30;

    public boolean hasOffset() {
        return leastOffset != 0 || greatestOffset != 0;
    }

    /** A sentence that says at which end all responses lie, if they do. */
    public Optional<String> oneSidedness(RowModel model) {
        return Optional.of(
                        meanResponse == 0
                                ? "The response has no events."
                                : "The response has no non-events: every trial is an event.")
                .filter(sentence -> rows > 0 && model.recession(meanResponse) != 0);
    }

    public static String caution(String oneSidedness) {
        return oneSidedness + " Any estimate or test here comes from the method alone, and not from the data.";
    }

    /** A sentence on an offset that is likely to make an iteration fail. */
    public Optional<String> likelyCauseOfFailure(FamilyRows model) {
        return greatestOffset - leastOffset <= VAST || model.link() == Link.IDENTITY
                ? Optional.empty()
                : Optional.of("The likely cause is the offset, which runs from " + Wording.brief(leastOffset) + " to "
                        + Wording.brief(greatestOffset) + " on the scale of the "
                        + model.link().label() + " link; an exposure enters by its log.");
    }

    /** Sets a result's log-likelihood, criteria and deviance from the value of a model with so many coefficients. */
    public Fit.Builder describe(Fit.Builder fit, FamilyRows model, double value, int rank) {
        double logLikelihood = model.logLikelihood(value, constant, copies);
        return fit.logLikelihood(logLikelihood)
                .criteria(Criteria.of(logLikelihood, rank + (model.hasDispersion() ? 1 : 0), copies))
                .deviance(Math.max(0, 2 * (saturated - value)));
    }

    public static Totals of(Rows rows, RowModel model) {
        double[] sums = rows.fold(
                () -> Dense.join(new double[7], Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY),
                (block, scratch, out) -> add(block, model, out),
                (earlier, later) -> {
                    Dense.add(earlier, 1, later, 0, 6);
                    earlier[6] = Math.max(earlier[6], later[6]);
                    earlier[7] = Math.min(earlier[7], later[7]);
                    earlier[8] = Math.max(earlier[8], later[8]);
                    return earlier;
                });
        return new Totals(
                (long) sums[0], sums[1], sums[2], sums[3] / sums[2], sums[6], sums[4], sums[5], sums[7], sums[8]);
    }

    private static void add(Block block, RowModel model, double[] out) {
        double copies = 0;
        double weight = 0;
        double sum = 0;
        double offsets = 0;
        for (int i = 0; i < block.rows(); i++) {
            copies += block.frequency()[i];
            weight += block.weight()[i];
            sum += block.weight()[i] * block.y()[i];
            offsets += Math.abs(block.offset()[i]);
        }
        FamilyRows response = model instanceof FamilyRows family ? family : null;
        for (int i = 0; response != null && i < block.rows(); i++) {
            // Both terms vanish at 0 and, but for Poisson's constant, at 1; binary data then takes no branch at random.
            double y = block.y()[i];
            if (y * (1 - y) != 0 || response.recession(1) == 0) {
                out[4] += block.weight()[i] * response.saturated(y);
                out[5] += block.frequency()[i] * response.constant(y, block.weight()[i] / block.frequency()[i]);
            }
        }
        out[0] += block.rows();
        out[1] += copies;
        out[2] += weight;
        out[3] += sum;
        out[6] = Math.max(out[6], Dense.maxAbs(block.y()));
        for (int i = 0; i < (offsets > 0 ? block.rows() : 1); i++) {
            out[7] = Math.min(out[7], block.offset()[i]);
            out[8] = Math.max(out[8], block.offset()[i]);
        }
    }
}
