package org.mescore.analysis.internal.infer;

import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.mescore.api.InputException;
import org.mescore.api.Solver;
import org.mescore.api.TermTest;
import org.mescore.core.Execution;
import org.mescore.core.Wald;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.WorkingRows;

/**
 * Robust errors. The plain sandwich is B (Σ sᵍsᵍ') B · G/(G − 1), with B the bread and sᵍ a cluster's score. Where few
 * clusters inform a function, its limits and test come from the bias-reduced sandwich and Satterthwaite's degrees of freedom.
 * A survey's strata change the sum and the degrees of freedom, and its own are kept unless under half its units inform a function.
 * Everything is kept along directions in which the bread is the identity.
 */
final class Sandwich implements Errors {
    /** From these degrees of freedom on, and this share of the variance found, the plain test rejects under 7% of true nulls. */
    private static final double MANY_DEGREES = 22;

    /** The same where scores have heavier tails: under sampling weights, or without a canonical link. */
    private static final double MANY_DEGREES_OTHERWISE = 60;

    private static final double MOST_VARIANCE = 0.95;

    /** Below either of these the plain standard errors mislead too, and are not reported. */
    private static final int FEW_CLUSTERS = 30;

    private static final double FEW_DEGREES = 5;

    /** A function rests on a single cluster if that one's residuals cannot show this share of its variance. */
    private static final double LOST = 0.25;

    /** From so many clusters on, threads share the coefficients. */
    private static final int MANY_CLUSTERS = 500;

    private final Bread bread;
    private final double[][] directions;
    private final BitSet absorbed = new BitSet();
    private final double count;

    /** The degrees of freedom of a survey's design; infinite without strata. */
    private final double degrees;

    private final List<ClusterLeverage> leverages;
    private final boolean hasWorkingRows;
    private final double[][] plain;
    private final double[][] reduced;

    /** The covariance if the model holds. */
    private final double[][] modelled;

    private final IdentityHashMap<double[], Satterthwaite> known = new IdentityHashMap<>();
    private final boolean reportsReduced;
    private final double manyDegrees;
    private final boolean skewed;
    private final RareEvents events;

    /** {@code coefficients} are the functions whose errors are reported together.
     *
     * @param skewed whether the response has a long tail whose spread the model estimates. A few clusters that miss that tail
     *     have both a low mean and a small sandwich, so their limits are kept at least as wide as the model's.
     */
    Sandwich(Bread bread, Clusters clusters, double[][] coefficients, boolean skewed, int threads) {
        this.bread = bread;
        this.skewed = skewed;
        manyDegrees = bread.at().isExact() && !clusters.sampling() && !skewed ? MANY_DEGREES : MANY_DEGREES_OTHERWISE;
        directions = bread.directions();
        absorbed.set(0, bread.coordinates().size());
        Arrays.stream(bread.reported()).forEach(absorbed::clear);
        int width = directions.length;
        Expansion at = clusters.sampling() && bread.adjustment() != Solver.Adjustment.NONE
                ? bread.at().sampled().orElse(bread.at())
                : bread.at();
        List<Expansion.Scores> scores = width == 0 ? List.of() : at.scores(directions, bread.adjustment());
        if (scores.isEmpty() && width > 0) {
            throw new InputException("This model gives no scores for its rows, so it has no robust errors.");
        }
        Clusters.Totals totals = clusters.totals(scores, width);
        count = totals.count();
        Optional<Stratification> strata = clusters.strata();
        degrees = strata.map(own -> own.degrees(totals)).orElse(Double.POSITIVE_INFINITY);
        plain = strata.map(own -> own.products(totals))
                .orElseGet(() -> Dense.scaled(totals.products(), count / (count - 1)));
        List<WorkingRows> rows = width == 0 ? List.of() : at.workingRows(directions, bread.adjustment());
        hasWorkingRows = !rows.isEmpty();
        // Where a dispersion is estimated, the response need not be a count.
        events = new RareEvents(Double.isFinite(bread.degrees()) ? List.of() : rows, clusters.sampling());
        leverages = hasWorkingRows ? HatBlocks.of(rows, clusters) : List.of();
        for (ClusterLeverage cluster : leverages) {
            double[] correction = cluster.correction();
            for (int j = 0; j < width; j++) {
                totals.along()[j][totals.places()[cluster.code()]] += correction[j];
            }
        }
        reduced = leverages.isEmpty()
                ? plain
                : strata.map(own -> own.products(totals)).orElseGet(totals::products);
        modelled = Dense.scaled(
                clusters.sampling() && hasWorkingRows ? WorkingRows.products(rows, width, true) : Dense.identity(width),
                bread.dispersion());
        List<Satterthwaite> supports = Execution.map(
                coefficients.length,
                leverages.size() < MANY_CLUSTERS ? 1 : threads,
                j -> support(new double[][] {coefficients[j]}));
        IntStream.range(0, coefficients.length).forEach(j -> known.put(coefficients[j], supports.get(j)));
        reportsReduced = strata.isEmpty()
                && known.values().stream()
                        .anyMatch(own -> !isLost(own)
                                && isFew(own)
                                && (count < FEW_CLUSTERS
                                        || own.degrees() < FEW_DEGREES
                                        || found(own) < MISLEADING * MISLEADING));
    }

    /** The number of independent units. */
    double count() {
        return count;
    }

    double degrees() {
        return degrees;
    }

    /** Whether the standard errors and the covariance are the bias-reduced ones. */
    boolean reportsReduced() {
        return reportsReduced;
    }

    /** Whether the model says how much each cluster informs a function. If not, they are taken as alike. */
    boolean knowsLeverages() {
        return hasWorkingRows || directions.length == 0;
    }

    private double[][] along(double[][] functions) {
        return Arrays.stream(functions)
                .map(function -> Dense.times(directions, bread.restriction().apply(function)))
                .toArray(double[][]::new);
    }

    private Satterthwaite support(double[][] functions) {
        Satterthwaite own = functions.length == 1 ? known.get(functions[0]) : null;
        if (own != null) {
            return own;
        }
        return leverages.isEmpty()
                ? new Satterthwaite(hasWorkingRows ? Double.POSITIVE_INFINITY : count - 1, 1, 0, 0)
                : Satterthwaite.of(leverages, along(functions));
    }

    private boolean isLost(Satterthwaite own) {
        return count < 2 || degrees < 1 || own.lostInOne() > LOST;
    }

    private double found(Satterthwaite own) {
        return own.retained() * count / (count - 1);
    }

    private boolean isFew(Satterthwaite own) {
        return (Double.isFinite(degrees) && !skewed)
                ? own.degrees() < Math.min(manyDegrees, (count - 1) / 2)
                : own.degrees() < manyDegrees || found(own) < MOST_VARIANCE;
    }

    /** Satterthwaite's degrees of freedom, less the share that any strata take. */
    private double degrees(Satterthwaite own) {
        return Double.isFinite(degrees) ? Math.max(1, own.degrees() * degrees / (count - 1)) : own.degrees();
    }

    /** The model's variance of what a function takes from absorbed levels. Their scores are zero, and show none. */
    private double ofLevels(double[] function, double[] along) {
        if (absorbed.stream().allMatch(j -> function[j] == 0)) {
            return 0;
        }
        double scale = IntStream.range(0, along.length)
                .mapToDouble(j -> modelled[j][j] / bread.dispersion())
                .average()
                .orElse(1);
        return scale
                * Math.max(
                        0, Math.pow(bread.of(function).stdError(), 2) - bread.dispersion() * Dense.dot(along, along));
    }

    @Override
    public Uncertainty of(double[] function) {
        Satterthwaite own = support(new double[][] {function});
        if (isLost(own)) {
            return Uncertainty.NONE;
        }
        double[] along = along(new double[][] {function})[0];
        // What no residual shows is taken from the model.
        double unseen = ofLevels(function, along) + own.lost() * variance(modelled, along);
        double usual = Math.sqrt(variance(plain, along) + unseen);
        double error = Math.sqrt(variance(reduced, along) + unseen);
        Uncertainty found = !reportsReduced && !isFew(own)
                ? new Uncertainty(usual, usual, degrees)
                : new Uncertainty(reportsReduced ? error : usual, error, degrees(own));
        double least = skewed && isFew(own) ? modelError(function) : events.leastError(along);
        Uncertainty floor = new Uncertainty(least, least, Double.POSITIVE_INFINITY);
        if (!(floor.reach() > SLACK * found.reach())) {
            return found;
        }
        // Limits as wide as the floor's, on the sandwich's own degrees of freedom.
        double tested = floor.reach() / Wald.critical(0.95, found.degrees());
        return found.raised(new Uncertainty(tested, tested, found.degrees()), found.stdError(), Reason.SMALL_BY_CHANCE);
    }

    private static double variance(double[][] matrix, double[] along) {
        return Math.max(0, Dense.dot(along, Dense.times(matrix, along)));
    }

    /** A function's error if the model holds. */
    double modelError(double[] function) {
        double[] along = along(new double[][] {function})[0];
        return Math.sqrt(variance(modelled, along) + ofLevels(function, along));
    }

    @Override
    public double[][] covariance(double[][] functions) {
        return Dense.sandwich(along(functions), reportsReduced ? reduced : plain);
    }

    @Override
    public TermTest test(String term, double[] estimates, double[][] functions) {
        return test(term, estimates, functions, covariance -> covariance);
    }

    /** Hotelling's test on the bias-reduced sandwich, which a function may widen: Wald's statistic times (η − k + 1)/η is k times F. */
    TermTest test(String term, double[] estimates, double[][] functions, UnaryOperator<double[][]> widening) {
        int k = functions.length;
        // A covariance from G clusters has rank G − 1 at most, whatever rounding makes of it.
        Satterthwaite own = k < count ? support(functions) : new Satterthwaite(0, 0, 1, 1);
        boolean byDesign = Double.isFinite(degrees) && !isFew(own);
        double whole = byDesign ? degrees : degrees(own);
        double denominator = whole - k + 1;
        if (isLost(own) || !(denominator > 0)) {
            return new TermTest(term, k, Double.NaN, Double.NaN);
        }
        double[][] covariance = widening.apply(Dense.sandwich(along(functions), byDesign ? plain : reduced));
        if (Double.isInfinite(denominator)) {
            return Wald.test(term, estimates, covariance, denominator);
        }
        TermTest test = Wald.test(term, estimates, Dense.scaled(covariance, whole / denominator), denominator);
        return new TermTest(term, k, test.statistic(), test.log10P(), denominator);
    }
}
