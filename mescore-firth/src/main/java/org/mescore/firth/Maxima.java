package org.mescore.firth;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Option;
import org.mescore.api.Request;
import org.mescore.core.Wald;
import org.mescore.core.kit.Approximation;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Objective;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Inference;
import org.mescore.core.model.Likelihood;

/** Firth's estimate: the highest of the objective's maxima that the request's options lead to. One fit uses it. */
final class Maxima {
    static final Option<Integer> STARTS = Option.integer(
                    "starts", "Also climb from this many scattered starts.", 1, 100_000)
            .withDefault("1");
    static final Option<String> SEARCH = Option.choice(
            "search",
            "Search for the highest maximum by exchanging rows of high leverage, or keep the one that a single start reaches.",
            "exchange",
            "none");
    static final Option<Integer> BUDGET = Option.integer(
            "budget",
            "The most points that one search may evaluate. By default, more for smaller data.",
            1,
            Integer.MAX_VALUE);

    /** A fit may take over the search of data that has at most this share of rows more. */
    private static final double SHARED_ROWS = 0.01;

    /** It does so only if the maximum has moved by less than this many standard errors. */
    private static final double SHARED_MOVE = 0.25;

    /** A profile limit this many standard errors from the estimate is further out than separation alone puts one. */
    private static final double REMOTE = 10;

    private static final int MOST_REMOTE = 8;

    private final Jeffreys objective;
    private final Optimum<Jeffreys.Point> first;
    /** The objective with equal rows as one, if some are equal and the search needed it. */
    private final Optional<Jeffreys> merged;

    private final boolean searching;
    private final int starts;
    private final Budget budget;
    private final MaximaSearch search;
    private final long failures;
    private final boolean shared;
    private boolean moved;

    Maxima(Jeffreys objective, Request request) {
        this.objective = objective;
        Likelihood likelihood = objective.likelihood();
        searching = request.get(SEARCH).equals("exchange");
        starts = request.get(STARTS);
        if (!searching && request.find(BUDGET).isPresent()) {
            throw new InputException("Option budget has no effect with search=none; leave one of them out.");
        }
        budget = Budget.of(likelihood, request.find(BUDGET));
        first = objective.maximize(request);
        boolean pivotal =
                searching && first.converged() && first.local().penalty().hasPivot();
        merged = pivotal ? objective.merged() : Optional.empty();
        search = new MaximaSearch(searched(), budget);
        search.add(onMergedRows(first));

        shared = searching && starts == 1 && share(request);
        if (searching && !shared) {
            if (!first.converged() && Double.isFinite(first.local().value())) {
                search.exchange(first, budget.most());
            }
            search.run();
        }
        List<Optimum<Jeffreys.Point>> ends = RandomStarts.ends(objective, first, starts);
        failures =
                starts == 1 ? 0 : ends.stream().filter(end -> !end.converged()).count();
        if (starts > 1) {
            ends.forEach(end -> search.add(onMergedRows(end)));
            if (searching) {
                search.run();
            }
        }
    }

    /** Climbs from the maxima of a warm start on nearly the same rows; false if that cannot stand in for a search. */
    private boolean share(Request request) {
        Likelihood likelihood = objective.likelihood();
        Optional<double[]> warm = Inference.of(likelihood, request).warmStart();
        if (warm.isEmpty() || !first.converged() || !first.local().penalty().hasPivot()) {
            return false;
        }
        Fit similar = request.warmStart().orElseThrow();
        long fewer = similar.observations() - likelihood.observations();
        if (fewer <= 0
                || fewer > SHARED_ROWS * similar.observations()
                || !"exchange".equals(similar.options().get(SEARCH.name()))
                || !MaximaReport.wasSearched(similar)) {
            return false;
        }
        List<double[]> listed = MaximaReport.listed(similar).stream()
                .map(likelihood.coordinates()::toWorking)
                .toList();
        listed.forEach(start -> new Climber(searched(), new double[0][], search.found())
                .climb(start, Double.NEGATIVE_INFINITY)
                .ifPresent(search::add));
        double[] before = listed.isEmpty() ? warm.get() : listed.get(0);
        return search.found().stream().anyMatch(top -> Climber.isWithin(SHARED_MOVE, before, top.local(), top));
    }

    /** The highest maximum, or the failed climb if there is none. It counts the iterations of the first climb. */
    Optimum<Jeffreys.Point> best() {
        Optimum<Jeffreys.Point> top =
                search.found().stream().findFirst().map(this::onAllRows).orElse(first);
        return new Optimum<>(top.point(), top.local(), first.iterations(), top.converged(), top.curved());
    }

    /** Where the maxima lie, the highest first. */
    List<double[]> points() {
        return search.found().stream().map(Optimum::point).toList();
    }

    private Jeffreys searched() {
        return merged.orElse(objective);
    }

    private Optimum<Jeffreys.Point> onMergedRows(Optimum<Jeffreys.Point> top) {
        return merged.map(rows -> top.with(rows.at(top.point()))).orElse(top);
    }

    private Optimum<Jeffreys.Point> onAllRows(Optimum<Jeffreys.Point> top) {
        if (Arrays.equals(top.point(), first.point())) {
            return first;
        }
        return merged.isEmpty() ? top : top.with(objective.at(top.point()));
    }

    /** The table at the highest maximum. If profiling meets a higher point, the search goes on from there. */
    Fit.Builder table(Intervals intervals, Request request) {
        Inference inference = Inference.of(objective.likelihood(), request);
        while (true) {
            Optimum<Jeffreys.Point> top = best();
            if (intervals != Intervals.PROFILE || !top.converged()) {
                return inference.table(objective, top, intervals);
            }
            Optional<Jeffreys> mergedRows = merged.or(objective::merged);
            Jeffreys fewer = mergedRows.orElse(objective);
            Objective<Jeffreys.Point> quickest = mergedRows.isEmpty() ? objective.near(top.local()) : fewer;

            // A test's statistic is a difference of two values, so both come from the same rows.
            // A slow climb to the top, as on separated data, says nothing of the slices, whose ridges are the search's
            // to find.
            Optimum<Jeffreys.Point> start = new Optimum<>(
                    top.point(),
                    mergedRows.isEmpty() ? top.local() : fewer.at(top.point()),
                    top.iterations(),
                    true,
                    false);
            if (!searching) {
                return inference.table(quickest, start, intervals);
            }
            Fit.Builder fit = inference.table(objective, top, Intervals.NONE);
            double highest = search.highest();
            int known = search.found().size();
            Slices slices = new Slices(search, fewer, new ConcurrentLinkedQueue<>());
            Inference.of(fewer.likelihood(), request)
                    .profile(fit, quickest, start, slices)
                    .ifPresent(higher -> {
                        search.add(Newton.maximize(searched(), higher, Monitor.none()));
                        search.run();
                    });
            if (!(search.highest() > highest)) {
                climbFromRemote(
                        slices.met,
                        start,
                        highest - Math.pow(Wald.critical(request.level(), Double.POSITIVE_INFINITY), 2));
            }
            if (!(search.highest() > highest) && search.found().size() == known) {
                return fit;
            }
            moved |= search.highest() > highest;
        }
    }

    /** A limit that lies far out may lie on the side of a lesser maximum, which then widens the other coefficients' limits too. */
    private void climbFromRemote(
            Collection<Optimum<Approximation>> slices, Optimum<Jeffreys.Point> top, double lowest) {
        slices.stream()
                .filter(slice ->
                        slice.local().value() > lowest && !Climber.isWithin(REMOTE, slice.point(), top.local(), top))
                .sorted(Comparator.comparing(Optimum::point, Arrays::compare))
                .limit(MOST_REMOTE)
                .forEach(slice -> new Climber(searched(), new double[0][], search.found())
                        .climb(slice.point(), Double.NEGATIVE_INFINITY)
                        .ifPresent(search::add));
    }

    /** What the profiles may ask of a finished search, and the points of their slices that it has met. */
    private record Slices(MaximaSearch whole, Jeffreys objective, Queue<Optimum<Approximation>> met)
            implements Inference.Terrain {
        @Override
        public List<Optimum<Jeffreys.Point>> others() {
            return whole.found().stream().skip(1).toList();
        }

        @Override
        public Ridges search(double[][] c, List<Optimum<Approximation>> known) {
            met.addAll(known);
            MaximaSearch slice = whole.slice(objective, c);
            known.forEach(top -> slice.add(top.with((Jeffreys.Point) top.local())));
            if (c.length < objective.likelihood().size()) {
                slice.run();
            }
            return new Ridges(slice.found(), slice.isComplete());
        }
    }

    /** Adds what the search met to a result. */
    Fit.Builder describe(Fit.Builder fit) {
        if (!search.found().isEmpty()) {
            if (searching && search.found().get(0).local().isDifferenced()) {
                fit.note(
                        "This model gives no leverages, so other maxima were looked for only by jumps; option starts looks further.");
            }
            new MaximaReport(
                            objective.likelihood(),
                            first,
                            // Only the two highest are compared row by row.
                            Stream.concat(
                                            search.found().stream().limit(2).map(this::onAllRows),
                                            search.found().stream().skip(2))
                                    .toList(),
                            starts,
                            failures,
                            search.isComplete() ? 0 : budget.most(),
                            shared,
                            moved)
                    .addTo(fit);
        }
        return fit;
    }
}
