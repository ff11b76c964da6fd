package org.mescore.analysis.internal.pool;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.api.Coefficient;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Margin;
import org.mescore.api.RandomPart;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.TermTest;
import org.mescore.core.Link;
import org.mescore.core.Prediction;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.ModelType;

/**
 * Pools the fits of several imputations.
 *
 * @param complete the degrees of freedom of one set
 */
record PooledTable(List<Fit> fits, double complete, Coordinates coordinates, ModelType type) {
    private static final int MAX_ROUNDS = 12;

    /** Each set's table with its tests at other null values. */
    interface Retest {
        List<Fit> at(Map<String, Double> nullValues);
    }

    private Fit first() {
        return fits.get(0);
    }

    /** The k-th item of each fit. */
    private static <T> List<T> each(List<Fit> all, Function<Fit, List<T>> items, int k) {
        return all.stream().map(fit -> items.apply(fit).get(k)).toList();
    }

    private <T> List<T> pooled(Function<Fit, List<T>> items, Function<List<T>, T> pool) {
        int count = items.apply(first()).size();
        return fits.stream().anyMatch(fit -> items.apply(fit).size() != count)
                ? List.of()
                : IntStream.range(0, count)
                        .mapToObj(k -> pool.apply(each(fits, items, k)))
                        .toList();
    }

    /** The coefficients, and then the contrasts. */
    private static List<Coefficient> rows(Fit fit) {
        return Stream.concat(fit.coefficients().stream(), fit.contrasts().stream())
                .toList();
    }

    /** The pooled table, without notes. Each coefficient was tested against a null value, which is 0 unless it is given. */
    Fit.Builder table(Retest retest, Map<String, Double> nullValues) {
        Fit first = first();
        List<Coefficient> rows =
                pooled(PooledTable::rows, own -> Rubin.row(own, first, complete, first.intervals() == Intervals.WALD));
        List<Coefficient> tested = first.intervals() == Intervals.PROFILE ? profiled(rows, retest, nullValues) : rows;
        int count = first.coefficients().size();
        Fit.Builder fit = Fit.builder(Status.CONVERGED, tested.subList(0, count))
                .contrasts(tested.subList(count, tested.size()))
                .method(first.method())
                .options(first.options())
                .observations(first.observations())
                .iterations(fits.stream().mapToInt(Fit::iterations).max().orElseThrow())
                .dispersion(Rubin.mean(fits, Fit::dispersion))
                .level(first.level())
                .intervals(first.intervals())
                .standardErrors(first.standardErrors(), first.clusters())
                .margins(pooled(Fit::margins, this::margin))
                .random(random())
                .details(Details.empty()
                        .with(
                                "missingInformation",
                                IntStream.range(0, count)
                                        .filter(j -> Double.isFinite(rows.get(j).stdError()))
                                        .mapToObj(j -> Details.empty()
                                                .with("term", rows.get(j).term())
                                                .with(
                                                        "share",
                                                        Rubin.missingInformation(
                                                                each(fits, Fit::coefficients, j), complete)))
                                        .toList()));
        if (fits.stream().allMatch(own -> own.covariance().isPresent())) {
            List<double[][]> covariances =
                    fits.stream().map(own -> own.covariance().orElseThrow()).toList();
            List<double[]> estimates = fits.stream().map(Fit::estimates).toList();
            double[][] within = matrix(count, (j, k) -> Rubin.mean(covariances, own -> own[j][k]));
            double[][] added = matrix(count, (j, k) -> Rubin.added(estimates, own -> own[j], own -> own[k]));
            fit.covariance(matrix(count, (j, k) -> within[j][k] + added[j][k]))
                    .termTests(first.termTests().stream()
                            .flatMap(test -> joint(test.term(), rows, within, added).stream())
                            .toList());
        }
        return fit;
    }

    private static double[][] matrix(int size, ToDoubleBiFunction<Integer, Integer> entry) {
        return IntStream.range(0, size)
                .mapToObj(j -> IntStream.range(0, size)
                        .mapToDouble(k -> entry.applyAsDouble(j, k))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** From the covariances where the sets' tests are plain Wald tests, and otherwise from their statistics. */
    private Optional<TermTest> joint(String term, List<Coefficient> rows, double[][] within, double[][] added) {
        List<TermTest> tests = fits.stream()
                .flatMap(fit -> fit.termTests().stream())
                .filter(test -> test.term().equals(term) && !Double.isNaN(test.statistic()))
                .toList();
        if (tests.size() < fits.size()
                || tests.stream().map(TermTest::degreesOfFreedom).distinct().count() > 1) {
            return Optional.empty();
        }
        if (first().intervals() != Intervals.WALD
                || tests.stream().anyMatch(test -> !Double.isNaN(test.denominatorDegrees()))) {
            return Optional.of(Rubin.statistics(tests, first().degreesOfFreedom()));
        }
        int[] kept = coordinates.kept();
        int[] members = Arrays.stream(
                        Objects.requireNonNull(coordinates.groups().get(term)))
                .map(j -> kept[j])
                .toArray();
        return Optional.of(Rubin.wald(
                term,
                Arrays.stream(members).mapToDouble(j -> rows.get(j).estimate()).toArray(),
                Dense.submatrix(within, members),
                Dense.submatrix(added, members),
                fits.size(),
                Math.min(complete, first().degreesOfFreedom())));
    }

    /** All rows' limits are sought together, since one fit of each set tests them all. */
    private List<Coefficient> profiled(List<Coefficient> rows, Retest retest, Map<String, Double> nullValues) {
        List<CombinedProfile> profiles = IntStream.range(0, rows.size())
                .mapToObj(j -> new CombinedProfile(each(fits, PooledTable::rows, j), first().level()))
                .toList();
        double[][] limits = {Dense.filled(rows.size(), Double.NaN), Dense.filled(rows.size(), Double.NaN)};
        for (int side = -1; side <= 1; side += 2) {
            List<Integer> open = IntStream.range(0, rows.size())
                    .filter(j -> profiles.get(j).isBounded())
                    .boxed()
                    .toList();
            for (int round = 0; round < MAX_ROUNDS && !open.isEmpty(); round++) {
                Map<String, Double> values = new HashMap<>();
                for (int j : open) {
                    values.put(rows.get(j).term(), profiles.get(j).limit(side));
                }
                List<Fit> tests = retest.at(values);
                List<Integer> left = new ArrayList<>();
                for (int j : open) {
                    double value = Objects.requireNonNull(values.get(rows.get(j).term()));
                    profiles.get(j).add(value, each(tests, PooledTable::rows, j));
                    if (profiles.get(j).isSettled(value, side)) {
                        limits[(side + 1) / 2][j] = profiles.get(j).limit(side);
                    } else {
                        left.add(j);
                    }
                }
                open = left;
            }
        }
        return IntStream.range(0, rows.size())
                .mapToObj(j -> rows.get(j).state() != State.FINITE
                        ? rows.get(j)
                        : rows.get(j)
                                .withInference(
                                        limits[0][j],
                                        limits[1][j],
                                        profiles.get(j)
                                                .log10P(nullValues.getOrDefault(
                                                        rows.get(j).term(), 0.0))))
                .toList();
    }

    private <T> Prediction limits(List<T> sets, Function<T, Prediction> own, Link scale) {
        return Rubin.limits(sets.stream().map(own).toList(), scale, first().level());
    }

    private Margin margin(List<Margin> sets) {
        Prediction ratio =
                limits(sets, own -> new Prediction(own.ratio(), own.ratioLower(), own.ratioUpper()), Link.LOG);
        List<Margin.Mean> means = new ArrayList<>();
        for (Margin.Mean mean : sets.get(0).means()) {
            int k = means.size();
            Prediction pooled = limits(
                    sets,
                    own -> new Prediction(
                            own.means().get(k).estimate(),
                            own.means().get(k).lower(),
                            own.means().get(k).upper()),
                    Pooling.scale(type));
            means.add(new Margin.Mean(mean.level(), pooled.mean(), pooled.lower(), pooled.upper()));
        }
        return new Margin(
                Rubin.row(
                        sets.stream().map(Margin::difference).toList(),
                        first(),
                        complete,
                        first().intervals() != Intervals.NONE),
                ratio.mean(),
                ratio.lower(),
                ratio.upper(),
                means);
    }

    /** Standard deviations and correlations are pooled on their own scales, since they may lie at the ends of their ranges. */
    private RandomPart random() {
        return new RandomPart(
                pooled(fit -> fit.random().deviations(), sets -> {
                    Prediction sd =
                            limits(sets, own -> new Prediction(own.sd(), own.lower(), own.upper()), Link.IDENTITY);
                    RandomPart.Deviation one = sets.get(0);
                    return new RandomPart.Deviation(
                            one.group(),
                            one.levels(),
                            one.term(),
                            one.state(),
                            sd.mean(),
                            Math.max(0, sd.lower()),
                            sd.upper());
                }),
                pooled(
                        fit -> fit.random().correlations(),
                        sets -> new RandomPart.Correlation(
                                sets.get(0).group(),
                                sets.get(0).term(),
                                sets.get(0).other(),
                                Rubin.mean(sets, RandomPart.Correlation::estimate))),
                pooled(
                        fit -> fit.random().intraclass(),
                        sets -> new RandomPart.Intraclass(
                                sets.get(0).group(),
                                Rubin.mean(sets, RandomPart.Intraclass::estimate),
                                Double.NaN,
                                Double.NaN)),
                pooled(
                        fit -> fit.random().effects(),
                        sets -> new RandomPart.Effect(
                                sets.get(0).group(),
                                sets.get(0).level(),
                                sets.get(0).term(),
                                sets.stream()
                                                .allMatch(own -> own.level()
                                                        .equals(sets.get(0).level()))
                                        ? Rubin.mean(sets, RandomPart.Effect::estimate)
                                        : Double.NaN,
                                Math.sqrt(Rubin.mean(sets, own -> own.stdError() * own.stdError())
                                        + Rubin.added(
                                                sets, RandomPart.Effect::estimate, RandomPart.Effect::estimate)))),
                Optional.empty());
    }
}
