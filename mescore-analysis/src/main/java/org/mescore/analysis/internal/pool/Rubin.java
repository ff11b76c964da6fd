package org.mescore.analysis.internal.pool;

import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.State;
import org.mescore.api.TermTest;
import org.mescore.core.Link;
import org.mescore.core.Prediction;
import org.mescore.core.Wald;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;

/** Rubin's (1987) rules, which add the variance between the imputations' estimates, times 1 + 1/m, to the mean within them. */
public final class Rubin {
    private Rubin() {}

    static <T> double mean(List<T> sets, ToDoubleFunction<T> value) {
        return sets.stream().mapToDouble(value).sum() / sets.size();
    }

    /** What the imputations add to the covariance of two estimates. */
    static <T> double added(List<T> sets, ToDoubleFunction<T> one, ToDoubleFunction<T> other) {
        double a = mean(sets, one);
        double b = mean(sets, other);
        return mean(sets, set -> (one.applyAsDouble(set) - a) * (other.applyAsDouble(set) - b))
                * (sets.size() + 1)
                / (sets.size() - 1);
    }

    /** Barnard and Rubin's (1999) degrees of freedom, from the share of the variance that the imputations add. */
    static double degrees(double share, int sets, double complete) {
        double observed = (1 - share) * complete * (complete + 1) / (complete + 3);
        return 1 / (share * share / (sets - 1) + 1 / observed);
    }

    /** The share of the information on a coefficient that is missing. */
    static double missingInformation(List<Coefficient> sets, double complete) {
        double added = added(sets, Coefficient::estimate, Coefficient::estimate);
        double share = added / (added + mean(sets, c -> c.stdError() * c.stdError()));
        return share + (1 - share) * 2 / (degrees(share, sets.size(), complete) + 3);
    }

    /**
     * One row of a table. Where a set's test takes a larger error or fewer degrees of freedom than usual, so does the pooled one.
     *
     * @param table one of the tables that the rows are from, for their level and degrees of freedom
     * @param complete the degrees of freedom of complete data
     */
    static Coefficient row(List<Coefficient> sets, Fit table, double complete, boolean tested) {
        String term = sets.get(0).term();
        Set<State> states = sets.stream().map(Coefficient::state).collect(Collectors.toSet());
        if (!states.equals(Set.of(State.FINITE))) {
            return Coefficient.without(
                    term,
                    states.size() == 1
                            ? sets.get(0).state()
                            : states.contains(State.ALIASED) ? State.ALIASED : State.UNDETERMINED);
        }
        double estimate = mean(sets, Coefficient::estimate);
        double added = added(sets, Coefficient::estimate, Coefficient::estimate);
        double error = Math.sqrt(mean(sets, c -> c.stdError() * c.stdError()) + added);
        ToDoubleFunction<Coefficient> own =
                c -> Double.isNaN(c.degreesOfFreedom()) ? table.degreesOfFreedom() : c.degreesOfFreedom();
        // A limit shows the error behind it, and that on the side of 0 the test's. A rare risk's two differ.
        ToDoubleFunction<ToDoubleFunction<Coefficient>> variance = limit -> added
                + mean(
                        sets,
                        c -> Math.pow(
                                (limit.applyAsDouble(c) - c.estimate())
                                        / Wald.critical(table.level(), own.applyAsDouble(c)),
                                2));
        double below = variance.applyAsDouble(Coefficient::lower);
        double above = variance.applyAsDouble(Coefficient::upper);
        double total = estimate > 0 ? below : above;
        if (!tested || !(total > 0)) {
            return Coefficient.of(term, estimate, error);
        }
        double degrees =
                degrees(added / total, sets.size(), Math.min(complete, 1 / mean(sets, c -> 1 / own.applyAsDouble(c))));
        double critical = Wald.critical(table.level(), degrees);
        return new Coefficient(
                term,
                State.FINITE,
                estimate,
                error,
                estimate - critical * Math.sqrt(below),
                estimate + critical * Math.sqrt(above),
                Wald.coefficient(term, estimate, Math.sqrt(total), table.level(), degrees)
                        .log10P(),
                degrees);
    }

    /**
     * A quantity that each set gives with limits, pooled on the scale of a link. Each side's squared reach is the sets' mean plus that of the
     * imputations, by t on m − 1 degrees of freedom.
     */
    public static Prediction limits(List<Prediction> sets, Link scale, double level) {
        List<Prediction> scaled =
                sets.stream().map(own -> own.map(scale::predictor)).toList();
        double centre = mean(scaled, Prediction::mean);
        if (Double.isInfinite(centre) || (Double.isNaN(centre) && Double.isFinite(mean(sets, Prediction::mean)))) {
            // A risk of exactly 0 or 1 has no place on the scale.
            return new Prediction(mean(sets, Prediction::mean), Double.NaN, Double.NaN);
        }
        double added =
                Math.pow(Wald.critical(level, sets.size() - 1), 2) * added(scaled, Prediction::mean, Prediction::mean);
        return new Prediction(
                        centre,
                        centre - Math.sqrt(added + mean(scaled, own -> Math.pow(own.mean() - own.lower(), 2))),
                        centre + Math.sqrt(added + mean(scaled, own -> Math.pow(own.upper() - own.mean(), 2))))
                .map(scale::mean);
    }

    /** A positive parameter, such as a shape, with its error. */
    public static Coefficient positive(List<Coefficient> sets, double level) {
        Prediction pooled = limits(
                sets.stream()
                        .map(c -> new Prediction(c.estimate(), c.lower(), c.upper()))
                        .toList(),
                Link.LOG,
                level);
        if (!Double.isFinite(pooled.mean())) {
            return Coefficient.without(sets.get(0).term(), State.UNDETERMINED);
        }
        double relative = Math.sqrt(mean(sets, c -> Math.pow(c.stdError() / c.estimate(), 2))
                + added(sets, c -> Math.log(c.estimate()), c -> Math.log(c.estimate())));
        return Coefficient.of(sets.get(0).term(), pooled.mean(), pooled.mean() * relative)
                .withInference(pooled.lower(), pooled.upper(), Double.NaN);
    }

    /** The test D₁ of Li, Raghunathan and Rubin (1991), with its degrees of freedom bounded by those of complete data. */
    static TermTest wald(
            String term, double[] estimates, double[][] within, double[][] added, int sets, double complete) {
        int k = estimates.length;
        double[][] inverse = Cholesky.of(within).inverse();
        double r = IntStream.range(0, k)
                        .mapToDouble(j -> Dense.dot(inverse[j], added[j]))
                        .sum()
                / k;
        double t = k * (sets - 1.0);
        double large =
                t > 4 ? 4 + (t - 4) * Math.pow(1 + (1 - 2 / t) / r, 2) : t * (1 + 1.0 / k) * Math.pow(1 + 1 / r, 2) / 2;
        double degrees = 1 / (1 / large + (1 + r) * (complete + 3) / (complete * (complete + 1)));
        TermTest test = Wald.test(term, estimates, Dense.scaled(within, 1 + r), degrees);
        return new TermTest(term, k, test.statistic(), test.log10P(), degrees);
    }

    /** The test D₂ of Li, Meng, Raghunathan and Rubin (1991), which needs only each set's chi-squared statistic. */
    static TermTest statistics(List<TermTest> sets, double usualDegrees) {
        int k = sets.get(0).degreesOfFreedom();
        int m = sets.size();
        double r = added(sets, own -> Math.sqrt(own.statistic()), own -> Math.sqrt(own.statistic()));
        double statistic = Math.max(0, (mean(sets, TermTest::statistic) - k * r * (m + 1) / (m - 1)) / (1 + r));
        double degrees = 1
                / (Math.pow(k, 3.0 / m) / ((m - 1) * Math.pow(1 + 1 / r, 2))
                        + mean(
                                sets,
                                own -> 1
                                        / (Double.isNaN(own.denominatorDegrees())
                                                ? usualDegrees
                                                : own.denominatorDegrees())));
        // Past this, F is chi-squared to more digits than its tail keeps.
        degrees = degrees > 1e7 ? Double.POSITIVE_INFINITY : degrees;
        TermTest test =
                Wald.test(sets.get(0).term(), Dense.filled(k, Math.sqrt(statistic / k)), Dense.identity(k), degrees);
        return new TermTest(test.term(), k, statistic, test.log10P(), Double.isFinite(degrees) ? degrees : Double.NaN);
    }
}
