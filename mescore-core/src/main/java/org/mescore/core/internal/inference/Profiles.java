package org.mescore.core.internal.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.ProfilePoint;
import org.mescore.api.Request;
import org.mescore.api.State;
import org.mescore.api.TermTest;
import org.mescore.api.Wording;
import org.mescore.core.internal.parallel.Workers;
import org.mescore.core.internal.wald.Tails;
import org.mescore.core.kit.Approximation;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Objective;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inference;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.Workload;

/** Profile limits and likelihood-ratio tests for a whole table, one coefficient or term to a thread. */
public final class Profiles {
    private final Likelihood likelihood;
    private final Objective<?> objective;
    private final Optimum<?> top;
    private final double dispersion;
    private final boolean unbounded;
    private final double[] origin;

    private final Inference.@Nullable Terrain search;

    /** {@code unbounded} says that the supremum lies at infinity; a search, that there may be several maxima. */
    public Profiles(
            Likelihood likelihood,
            Objective<?> objective,
            Optimum<?> top,
            double dispersion,
            boolean unbounded,
            Inference.@Nullable Terrain search) {
        this.search = search;
        this.likelihood = likelihood;
        this.objective = objective;
        this.top = top;
        this.dispersion = dispersion;
        this.unbounded = unbounded;
        this.origin = likelihood.origin();
    }

    /** A limit or a test, and the slicer that found it. */
    private record Profiled<T>(String term, T result, SliceMaximiser maximiser) {}

    /**
     * Fills in the limits and tests of a table that has its estimates and standard errors.
     *
     * @return a point above the top, if one was met; the table then has a warning, and is of a lesser maximum
     */
    public Optional<double[]> report(Fit.Builder fit, Request request) {
        double level = request.level();
        Fit given = fit.build();
        double degrees = given.degreesOfFreedom();
        List<Coefficient> table = new ArrayList<>(given.coefficients());
        List<Profiled<?>> all = new ArrayList<>();
        if (request.onlyTest().isPresent()) {
            testOnly(request.onlyTest().get(), fit, given).ifPresent(all::add);
        } else {
            double critical = Tails.critical(level, degrees);
            int threads = Workload.of(likelihood).threads();
            int count = table.size();
            Coordinates coordinates = likelihood.coordinates();
            int total = count + given.contrasts().size();
            AtomicInteger done = new AtomicInteger();
            List<Profiled<Coefficient>> rows = Workers.map(total, threads, j -> {
                Profiled<Coefficient> row = j < count
                        ? row(
                                coordinates.functions()[j],
                                table.get(j),
                                request.nullValue(table.get(j).term()),
                                critical,
                                degrees)
                        : row(
                                coordinates.function(request.contrasts().get(j - count)),
                                given.contrasts().get(j - count),
                                request.nullValue(
                                        given.contrasts().get(j - count).term()),
                                critical,
                                degrees);
                synchronized (done) {
                    request.profileProgress().accept(done.incrementAndGet(), total);
                }
                return row;
            });
            List<Map.Entry<String, int[]>> joint = coordinates.groups().entrySet().stream()
                    .filter(group -> unbounded
                            || Arrays.stream(group.getValue())
                                    .allMatch(j -> table.get(j).state() == State.FINITE))
                    .toList();
            List<Profiled<TermTest>> tests = Workers.map(
                    joint.size(),
                    threads,
                    k -> test(joint.get(k).getKey(), joint.get(k).getValue(), degrees));
            fit.coefficients(rows.stream().limit(count).map(Profiled::result).toList())
                    .contrasts(rows.stream().skip(count).map(Profiled::result).toList())
                    .termTests(tests.stream().map(Profiled::result).toList());
            warnOfRows(fit, request, rows, tests);
            fit.profiles(curves(
                    rows.stream()
                            .limit(Math.max(0, Math.min(count, request.profileCurves())))
                            .map(Profiled::result)
                            .takeWhile(c -> unbounded || c.state() == State.FINITE)
                            .toList(),
                    critical));
            all.addAll(rows);
            all.addAll(tests);
        }
        fit.intervals(Intervals.PROFILE);
        warn(
                fit,
                "The budget ended the search of the profile of %s, so a limit may lie farther out, or a p-value be larger.",
                all.stream().filter(part -> part.maximiser.wasCutShort()));
        Optional<double[]> higher = all.stream()
                .flatMap(part -> part.maximiser.above(top.local().value(), dispersion).stream())
                .findFirst();
        higher.ifPresent(
                point -> fit.warning(
                        "A better fit turned up while the limits were found: the estimate is one of several maxima, and not the highest."));
        return higher;
    }

    /** Fills in the test of one coefficient, or of one group of them, if the model has it. */
    private Optional<Profiled<TermTest>> testOnly(String tested, Fit.Builder fit, Fit given) {
        int[] group = likelihood.coordinates().groups().get(tested);
        // A group may bear the name of one of its members, as a marker with its products does.
        int j = group != null && group.length > 1
                ? -1
                : likelihood.coordinates().terms().indexOf(tested);
        int[] members = j >= 0 ? new int[] {j} : group;
        if (members == null) {
            return Optional.empty();
        }
        Profiled<TermTest> test = test(tested, members, given.degreesOfFreedom());
        if (j < 0) {
            fit.termTests(List.of(test.result));
        } else {
            List<Coefficient> table = new ArrayList<>(given.coefficients());
            table.set(j, table.get(j).withInference(Double.NaN, Double.NaN, test.result.log10P()));
            fit.coefficients(table);
        }
        return Optional.of(test);
    }

    private void warnOfRows(
            Fit.Builder fit, Request request, List<Profiled<Coefficient>> rows, List<Profiled<TermTest>> tests) {
        warn(
                fit,
                "A profile limit or test did not converge, and is left empty, for %s.",
                Stream.concat(
                        rows.stream()
                                .filter(row -> unbounded || row.result.state() == State.FINITE)
                                .filter(row -> Double.isNaN(row.result.lower())
                                        || Double.isNaN(row.result.upper())
                                        || (Double.isNaN(row.result.log10P())
                                                && !Double.isNaN(request.nullValue(row.term)))),
                        tests.stream().filter(test -> Double.isNaN(test.result.statistic()))));
        warn(
                fit,
                "The interval of %s spans 0 although the test rejects 0: the values that fit the data lie in separate stretches, and the limits are the outermost.",
                rows.stream()
                        .filter(row -> request.nullValue(row.term) == 0
                                && row.result.lower() < 0
                                && row.result.upper() > 0
                                && row.result.pValue() < 1 - request.level()));
    }

    private static void warn(Fit.Builder fit, String sentence, Stream<? extends Profiled<?>> concerned) {
        List<String> terms = concerned.map(Profiled::term).toList();
        if (!terms.isEmpty()) {
            fit.warning(sentence.replace("%s", Wording.all(terms)));
        }
    }

    private Profiled<Coefficient> row(
            double[] function, Coefficient c, double nullValue, double critical, double degrees) {
        SliceMaximiser maximiser = maximiser(new double[][] {function});
        if (c.state() != State.FINITE && !unbounded) {
            return new Profiled<>(c.term(), c, maximiser);
        }
        double scale = c.state() == State.FINITE ? c.stdError() : Dense.norm(function);
        Profile profile = new Profile(maximiser, start(maximiser, c), dispersion, c.state(), scale);
        if (Inference.isCostly(likelihood) && !unbounded) {
            profile.solveBothLimits(critical);
        }
        double lower = profile.limit(-1, critical);
        double upper = profile.limit(1, critical);
        return new Profiled<>(
                c.term(),
                c.withInference(lower, upper, Tails.log10P(profile.statistic(nullValue), 1, degrees)),
                maximiser);
    }

    /** The curves of the leading coefficients. Each has a slicer of its own, so that asking for them changes no limit. */
    private Map<String, List<ProfilePoint>> curves(List<Coefficient> table, double critical) {
        List<List<ProfilePoint>> curves =
                Workers.map(table.size(), Workload.of(likelihood).threads(), j -> {
                    SliceMaximiser maximiser = maximiser(new int[] {j});
                    return new ProfileCurve(maximiser, start(maximiser, table.get(j)), dispersion)
                            .through(table.get(j), critical);
                });
        return IntStream.range(0, table.size())
                .boxed()
                .collect(Collectors.toMap(j -> table.get(j).term(), curves::get));
    }

    private Slice start(SliceMaximiser maximiser, Coefficient c) {
        Slice slice = maximiser.through(top.point(), top.local(), top.curved());
        return new Slice(
                new double[] {c.estimate()}, slice.point(), slice.local(), slice.value(), true, slice.curved());
    }

    /** The likelihood-ratio test that these parameters are all zero. */
    private Profiled<TermTest> test(String term, int[] members, double degrees) {
        SliceMaximiser maximiser = maximiser(members);
        Slice zero = maximiser.searched(
                maximiser.at(new double[members.length], maximiser.through(top.point(), top.local(), top.curved())));
        double statistic =
                zero.converged() ? Math.max(0, 2 * (top.local().value() - zero.value()) / dispersion) : Double.NaN;
        return new Profiled<>(
                term,
                new TermTest(term, members.length, statistic, Tails.log10P(statistic, members.length, degrees)),
                maximiser);
    }

    private SliceMaximiser maximiser(int[] members) {
        return maximiser(Dense.select(likelihood.coordinates().functions(), members));
    }

    private SliceMaximiser maximiser(double[][] c) {
        return new SliceMaximiser(
                unbounded ? gamma -> stiffened(gamma, c) : objective,
                c,
                origin,
                Workload.of(likelihood).hasFittedOrigin(),
                unbounded,
                search);
    }

    /** Far out, the fixed directions may have lost all curvature. Adding some there changes no step along the slice. */
    private Approximation stiffened(double[] gamma, double[][] c) {
        Expansion e = likelihood.at(gamma);
        double[][] metric = Dense.symmetric(e.information());
        double size = IntStream.range(0, metric.length)
                .mapToDouble(j -> metric[j][j])
                .max()
                .orElseThrow();
        for (double[] row : c) {
            double[] unit = Dense.unit(row);
            IntStream.range(0, unit.length).forEach(j -> Dense.add(metric[j], size * unit[j], unit, 0, unit.length));
        }
        return Expansion.of(gamma, e.value(), e.gradient(), metric, likelihood.isCanonical());
    }
}
