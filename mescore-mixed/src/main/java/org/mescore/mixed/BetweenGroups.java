package org.mescore.mixed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Request;
import org.mescore.api.State;
import org.mescore.api.TermTest;
import org.mescore.api.Wording;
import org.mescore.core.Wald;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.MixedLikelihood;
import org.mescore.core.model.ModelData;

/**
 * Finds the coefficients that only differences between groups inform, and allows for how few those may be. Such a column lies, within each
 * level, in the span of the random effects' columns. Its variance rests on the G levels less the q such columns for each effect, and maximum
 * likelihood divides by G. So its error is multiplied by √(G / (G − q)), and its test is t on G − q degrees of freedom.
 */
final class BetweenGroups {
    /** From so many degrees of freedom on, the allowance changes an interval by under 5% and is left out. */
    private static final int MANY = 50;

    /** From so many degrees of freedom on, a variance's limits need no allowance either. */
    private static final int VERY_MANY = 500;

    /** A column lies between groups if less than this share of its variation is left within them. */
    private static final double WITHIN = 0.1;

    /** Below so many degrees of freedom, likelihood-ratio tests reject clearly too often. */
    private static final int FEW_FOR_PROFILES = 10;

    private static final MixedLikelihood.FewGroups NONE = new MixedLikelihood.FewGroups(1, Double.POSITIVE_INFINITY);

    /** A grouping, the coefficients that lie between its levels, and the degrees of freedom that those leave. */
    private record Stratum(Grouping grouping, BitSet coefficients, int degrees) {}

    private final Coordinates coordinates;
    private final List<Stratum> strata = new ArrayList<>();

    BetweenGroups(ModelData data, MixedRows rows, Coordinates coordinates) {
        this.coordinates = coordinates;
        int[] kept = coordinates.kept();
        int first = data.hasIntercept() ? 1 : 0;
        for (Grouping grouping : rows.groupings()) {
            if (grouping.levels() >= VERY_MANY + kept.length) {
                continue;
            }
            double[] weight = rows.responses().weight();
            List<double[]> basis = new ArrayList<>();
            Arrays.stream(grouping.z()).forEach(z -> basis.add(residual(z, basis, grouping, weight)));
            BitSet between = new BitSet();
            for (int j = 0; j < kept.length; j++) {
                double[] column = kept[j] < first
                        ? Dense.filled(rows.count(), 1)
                        : Dense.select(
                                data.columns().get(kept[j] - first).values().get(), rows.source());
                double mean = kept[j] < first ? 0 : Dense.dot(weight, column) / Dense.sum(weight, weight.length);
                double[] centred =
                        Arrays.stream(column).map(value -> value - mean).toArray();
                double[] left = residual(column, basis, grouping, weight);
                between.set(
                        j,
                        Dense.dot(weight, Dense.elementwise(left, left))
                                < WITHIN * Dense.dot(weight, Dense.elementwise(centred, centred)));
            }
            int degrees = grouping.levels() - (between.cardinality() + basis.size() - 1) / basis.size();
            strata.add(new Stratum(grouping, between, degrees));
        }
    }

    /** A column less its projection, level by level, on some that are orthogonal there. What is left to rounding is 0. */
    private static double[] residual(double[] column, List<double[]> basis, Grouping grouping, double[] weight) {
        double[] left = column.clone();
        int[] codes = grouping.codes();
        for (double[] axis : basis) {
            double[] along = new double[grouping.levels()];
            double[] squares = new double[grouping.levels()];
            for (int i = 0; i < left.length; i++) {
                along[codes[i]] += weight[i] * axis[i] * left[i];
                squares[codes[i]] += weight[i] * axis[i] * axis[i];
            }
            for (int i = 0; i < left.length; i++) {
                left[i] -= axis[i] == 0 ? 0 : axis[i] * along[codes[i]] / squares[codes[i]];
                left[i] = Math.abs(left[i]) < 1e-10 * Math.abs(column[i]) ? 0 : left[i];
            }
        }
        return left;
    }

    MixedLikelihood.FewGroups allowance(int[] coefficients) {
        return strata.stream()
                .filter(stratum ->
                        stratum.degrees < MANY && Arrays.stream(coefficients).anyMatch(stratum.coefficients::get))
                .min(Comparator.comparingInt(Stratum::degrees))
                .map(stratum -> new MixedLikelihood.FewGroups(
                        Math.sqrt(stratum.grouping.levels() / Math.max(1.0, stratum.degrees)),
                        Math.max(1, stratum.degrees)))
                .orElse(NONE);
    }

    /**
     * The root of the likelihood ratio at the upper limit of a grouping's standard deviation. Maximum likelihood underestimates
     * that, so the root is the one that is exact for G normal means, whose squares about the fit are chi-squared on G − q degrees.
     */
    double upperCritical(Grouping grouping, double level) {
        int levels = grouping.levels();
        return strata.stream()
                .filter(stratum -> stratum.grouping.name().equals(grouping.name()))
                .mapToDouble(stratum -> ChiSquaredDistribution.of(Math.max(1, stratum.degrees))
                        .inverseCumulativeProbability((1 - level) / 2))
                .map(squares -> Math.sqrt(squares - levels - levels * Math.log(squares / levels)))
                .findFirst()
                .orElse(Wald.critical(level, Double.POSITIVE_INFINITY));
    }

    Stream<String> warnings() {
        return strata.stream()
                .filter(stratum -> stratum.degrees < 1)
                .map(
                        stratum -> "The fixed terms give each level of " + stratum.grouping.name()
                                + " a value of its own, so nothing is left from which to estimate its variance, or to test those terms.");
    }

    /** Gives a table's Wald limits and tests the allowance, or warns of the profiles that would need it. */
    void allowFor(Fit.Builder fit, Request request, Intervals intervals) {
        if (intervals == Intervals.PROFILE) {
            strata.stream()
                    .filter(stratum -> stratum.degrees < FEW_FOR_PROFILES)
                    .forEach(stratum -> warn(fit, stratum));
        }
        if (intervals != Intervals.WALD || strata.isEmpty()) {
            return;
        }
        Fit plain = fit.build();
        double level = request.level();
        fit.coefficients(IntStream.range(0, plain.coefficients().size())
                .mapToObj(j -> retested(plain.coefficients().get(j), allowance(new int[] {j}), level))
                .toList());
        fit.contrasts(IntStream.range(0, plain.contrasts().size())
                .mapToObj(k -> {
                    double[] weights = request.contrasts().get(k).over(coordinates.terms());
                    int[] used = IntStream.range(0, weights.length)
                            .filter(j -> weights[j] != 0)
                            .toArray();
                    return retested(plain.contrasts().get(k), allowance(used), level);
                })
                .toList());
        fit.termTests(plain.termTests().stream()
                .map(test -> {
                    int[] members = Objects.requireNonNull(coordinates.groups().get(test.term()));
                    MixedLikelihood.FewGroups few = allowance(members);
                    TermTest own = Wald.test(
                            test.term(),
                            Dense.scaled(Dense.select(plain.estimates(), members), 1 / few.factor()),
                            Dense.submatrix(plain.covariance().orElseThrow(), members),
                            few.degrees());
                    return few.equals(NONE)
                            ? test
                            : new TermTest(
                                    own.term(), own.degreesOfFreedom(), own.statistic(), own.log10P(), few.degrees());
                })
                .toList());
    }

    private static Coefficient retested(Coefficient c, MixedLikelihood.FewGroups few, double level) {
        if (c.state() != State.FINITE || few.equals(NONE)) {
            return c;
        }
        Coefficient own = Wald.coefficient(c.term(), c.estimate(), few.factor() * c.stdError(), level, few.degrees());
        return new Coefficient(
                c.term(), c.state(), c.estimate(), c.stdError(), own.lower(), own.upper(), own.log10P(), few.degrees());
    }

    private void warn(Fit.Builder fit, Stratum stratum) {
        List<String> terms = stratum.coefficients.stream()
                .filter(j -> !coordinates.isIntercept(j))
                .mapToObj(coordinates.terms()::get)
                .toList();
        if (!terms.isEmpty()) {
            fit.warning(
                    "Only the " + stratum.grouping.levels() + " levels of " + stratum.grouping.name() + " inform "
                            + Wording.all(terms)
                            + ". With so few, profile limits can be too narrow and p-values too small; Wald's intervals allow for that.");
        }
    }
}
