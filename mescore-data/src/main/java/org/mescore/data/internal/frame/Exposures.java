package org.mescore.data.internal.frame;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.mescore.api.Wording;
import org.mescore.core.Family;
import org.mescore.data.internal.formula.Expression;

/** Notices an exposure that was made an offset without its logarithm. */
final class Exposures {
    /** No logarithm of a real exposure is larger. */
    private static final double VAST = 30;

    /** The counts must favour the logarithm by this much log-likelihood, which chance alone does not give. */
    private static final double EVIDENCE = 10;

    private static final Pattern LOGGED = Pattern.compile("(?i)log|(?<![a-z])ln|offset\\(.*(off|eta|link)");

    private Exposures() {}

    /** A warning about one offset term of a formula, given its values and the response. */
    static Optional<String> check(Expression term, double[] offset, Family family, double[] y) {
        DoubleSummaryStatistics range = Arrays.stream(offset).summaryStatistics();
        if (family.hasDispersion()
                || range.getMin() < 0
                || (range.getMax() <= VAST
                        && (LOGGED.matcher(term.label()).find()
                                || family != Family.POISSON
                                || gain(offset, y) <= EVIDENCE))) {
            return Optional.empty();
        }
        return Optional.of(Wording.plain(term.label()) + " runs from " + Wording.brief(range.getMin()) + " to "
                + Wording.brief(range.getMax())
                + ", and is added to the linear predictor as it is. If it is an exposure, its log is missing: write offset(log("
                + Wording.plain(term.parts().get(0).label()) + ")).");
    }

    /** How much better counts in proportion to the offset fit than counts in proportion to its exponential. */
    private static double gain(double[] offset, double[] y) {
        double scale = Math.log(Arrays.stream(offset).map(Math::exp).sum()
                / Arrays.stream(offset).sum());
        return IntStream.range(0, y.length)
                .filter(i -> y[i] > 0)
                .mapToDouble(i -> y[i] * (Math.log(offset[i]) - offset[i] + scale))
                .sum();
    }
}
