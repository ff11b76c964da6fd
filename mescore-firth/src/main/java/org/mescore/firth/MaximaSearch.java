package org.mescore.firth;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.core.Execution;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Information;
import org.mescore.core.kit.Metric;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.Workload;

/**
 * The search for the highest maximum of Firth's objective, or of one slice of it. From a maximum it makes the exchanges and
 * the likely recalls, and starts over from any higher one. Where those show that there may be more, and evaluations are
 * cheap, it spends an allowance on unlikely recalls, on jumps, and on the same moves from lesser maxima. A slice's search
 * leaves out what the whole objective's has shown to lead nowhere.
 *
 * <p>Moves run in batches whose sizes follow from the budget alone, so threads change no digit.
 */
final class MaximaSearch {
    /** Maxima are equally high if their values differ by less than this; convergence leaves far less. */
    static final double SAME = 1e-6;

    /** Two equally high maxima within this many standard errors are one. */
    private static final double NEAR = 0.05;

    /** Lesser maxima are searched from if they lie this close to the highest. */
    private static final double CLOSE = 6;

    /** In seeded sets, a slice of a calm objective had a higher ridge only if some row's variance there was well above this. */
    private static final double LOOSE = 4.5;

    /** An exchange that gets this many standard errors away has a far row in it. */
    private static final double FAR_REACH = 1;

    /** With more variance than this, a row's own penalty can curve more than the other rows' likelihood, so it can return unaided. */
    private static final double FREE = 8;

    /** A slice with a row of this much variance gets its jumps whatever the exchanges show. */
    private static final double FAR = 15;

    /** So does the whole objective at this variance, which only a value tens of standard deviations out gives. */
    private static final double REMOTE = 1000;

    /** An exchange is not repeated on a slice if its reach at the estimate, and the change in its leverage since, add up to less. */
    private static final double IDLE = 0.15;

    private static final int JUMPS = 24;
    private static final int MAX_BATCH = 8;

    /** About the most evaluations that one move takes. */
    private static final int MOVE = 40;

    /** A group's leverage at a maximum, and the farthest that the exchanges which began with it got from there. */
    private record Tried(double leverage, double reach) {}

    /** What the likely moves from one maximum met. */
    private static final class Survey {
        final Map<Set<Long>, Tried> tried = new HashMap<>();
        double variance;

        /** Whether some exchange got so many standard errors away. */
        boolean reached(double errors) {
            return tried.values().stream().anyMatch(own -> !(own.reach < errors));
        }
    }

    private final Jeffreys objective;
    private final double[][] fixed;
    private final @Nullable MaximaSearch whole;
    private final List<Optimum<Jeffreys.Point>> found = new ArrayList<>();
    private final IdentityHashMap<Optimum<Jeffreys.Point>, Survey> exchanged = new IdentityHashMap<>();
    private final Set<Optimum<Jeffreys.Point>> explored = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Budget budget;
    private long spent;
    private boolean complete = true;

    MaximaSearch(Jeffreys objective, Budget budget) {
        this(objective, new double[0][], budget, null);
    }

    private MaximaSearch(Jeffreys objective, double[][] fixed, Budget budget, @Nullable MaximaSearch whole) {
        this.objective = objective;
        this.fixed = fixed;
        this.budget = budget;
        this.whole = whole;
    }

    /** The search of the slice where {@code functions}γ is as at the maxima that are added to it. It only reads this one. */
    MaximaSearch slice(Jeffreys same, double[][] functions) {
        return new MaximaSearch(same, functions, budget, this);
    }

    /** The distinct maxima, highest first. Of equally high ones, that which was found earlier leads. */
    List<Optimum<Jeffreys.Point>> found() {
        return List.copyOf(found);
    }

    /** Whether every move from the highest maximum was made. */
    boolean isComplete() {
        return complete;
    }

    /** Notes the end of a climb, if it is a new maximum. */
    void add(Optimum<Jeffreys.Point> top) {
        double value = top.local().value();
        if (top.converged()
                && Double.isFinite(value)
                && found.stream().noneMatch(known -> Climber.isWithin(NEAR, top.point(), top.local(), known))) {
            int at = 0;
            while (at < found.size() && value <= found.get(at).local().value() + SAME) {
                at++;
            }
            found.add(at, top);
        }
    }

    /** Searches from the maxima that were added. */
    void run() {
        while (!found.isEmpty()) {
            Optimum<Jeffreys.Point> best = found.get(0);
            Survey survey = exchanged.get(best);
            if (survey == null) {
                if (!exchange(best, budget.most())) {
                    complete = false;
                    return;
                }
                continue;
            }
            long allowance = allowance(best, survey);
            Optional<Optimum<Jeffreys.Point>> next = found.stream()
                    .filter(top -> !explored.contains(top)
                            && top.local().value() > best.local().value() - CLOSE)
                    .findFirst();
            if (next.isEmpty() || spent >= allowance) {
                return;
            }
            if (exchanged.containsKey(next.get())) {
                explore(next.get(), allowance);
            } else {
                exchange(next.get(), allowance);
            }
        }
    }

    /** Up to how many points the search goes on with unlikely moves. Without leverages nothing can show them to be needless, and the variances that do are those of a canonical link. */
    private long allowance(Optimum<Jeffreys.Point> best, Survey survey) {
        boolean doubtful = hasRivals() || best.local().isDifferenced();
        if (whole == null) {
            return doubtful ? budget.generous() : survey.variance > REMOTE ? budget.slight() : 0;
        }
        return doubtful || isThorough() || survey.variance > (survey.reached(Move.Exchange.RETURNS) ? LOOSE : FAR)
                ? budget.slight()
                : 0;
    }

    private boolean isThorough() {
        return whole == null || hasRivals() || !objective.likelihood().isCanonical();
    }

    private boolean hasRivals() {
        return found.size() > 1 || (whole != null && whole.hasRivals());
    }

    /** Makes the exchanges and the likely recalls from a point; false if the limit ends them. */
    boolean exchange(Optimum<Jeffreys.Point> from, long limit) {
        Survey survey = new Survey();
        exchanged.put(from, survey);
        Metric along = from.local().metric().along(fixed);
        if (!from.local().penalty().hasPivot() || (whole != null && found.size() == 1 && whole.staysCalm(along))) {
            explored.add(from);
            return true;
        }
        InfluentialRows influential = influential(from, false);
        survey.variance = influential.largestVariance(along);
        if (whole != null
                && found.size() == 1
                && !influential.candidates().isEmpty()
                && survey.variance < (whole.isCalm() ? LOOSE : InfluentialRows.DETERMINED)) {
            explored.add(from);
            return true;
        }
        double highest = highest();
        Map<Long, Double> leverages = influential.leverages();
        return make(
                        influential.kept().stream()
                                .filter(group -> group.leverage() > InfluentialRows.HIGH
                                        && group.isLoose()
                                        && (whole == null || !whole.isIdle(group)))
                                .map(group -> new Move.Exchange(from, group, leverages)),
                        limit)
                && (highest() > highest
                        || make(
                                influential.lost().stream()
                                        .filter(row -> isThorough()
                                                || row.variance(along)
                                                        > (survey.reached(Move.Exchange.RETURNS)
                                                                ? InfluentialRows.DETERMINED
                                                                : FREE))
                                        .map(row -> new Move.Recall(row, from)),
                                limit));
    }

    /** What was met from the highest maximum, if the search from there was finished. */
    private Optional<Survey> survey() {
        return Optional.ofNullable(found.isEmpty() || !complete ? null : exchanged.get(found.get(0)));
    }

    /** Whether the estimate has no rival and no far row. The variances are judged on the scale of a canonical link. */
    private boolean isCalm() {
        return found.size() == 1
                && objective.likelihood().isCanonical()
                && survey().filter(own -> own.variance < FAR && !own.reached(FAR_REACH))
                        .isPresent();
    }

    /**
     * Whether a bound shows, without a pass, that no row is loose under a slice's metric. A variance grows from the estimate's by at most the
     * largest eigenvalue of L'M⁻¹L, where LL' is the information there, and that is at most the largest sum over a row.
     */
    private boolean staysCalm(Metric slice) {
        if (!isCalm() || LinearStructure.of(objective.likelihood()).absorbsFactors()) {
            return false;
        }
        // Rows that were not listed have a variance below 1.
        double room = LOOSE / Math.max(1, survey().orElseThrow().variance);
        Information top = found.get(0).local().metric();
        double[][] root = Dense.transpose(
                Arrays.stream(Dense.identity(top.size())).map(top::stretch).toArray(double[][]::new));
        return Arrays.stream(root)
                .allMatch(column -> Arrays.stream(top.stretch(slice.solve(column)))
                                .map(Math::abs)
                                .sum()
                        < room);
    }

    /** Whether exchanging this group of some slice got next to nowhere at the estimate, where it had about the same leverage. */
    private boolean isIdle(InfluentialRows.Group group) {
        return survey().map(own -> own.tried.get(group.numbers()))
                .filter(tried -> tried.reach + Math.abs(group.leverage() - tried.leverage) < IDLE)
                .isPresent();
    }

    private void explore(Optimum<Jeffreys.Point> from, long limit) {
        explored.add(from);
        long seed = (long) JUMPS * explored.size();
        List<InfluentialRows.Row> unlikely =
                isThorough() ? influential(from, true).lost() : List.of();
        Coordinates coordinates = objective.likelihood().coordinates();
        Stream<Move> crosses = found().stream()
                .filter(other -> whole == null && !Arrays.equals(other.point(), from.point()))
                .flatMap(other -> Stream.concat(
                        Move.Cross.of(coordinates, from, other), Move.Cross.of(coordinates, other, from)));
        make(
                Stream.of(
                                crosses,
                                LongStream.range(seed, seed + JUMPS).<Move>mapToObj(k -> new Move.Jump(k, from)),
                                unlikely.stream().<Move>map(row -> new Move.Recall(row, from)))
                        .flatMap(moves -> moves),
                limit);
    }

    private InfluentialRows influential(Optimum<Jeffreys.Point> from, boolean thorough) {
        return InfluentialRows.of(objective.likelihood(), from.local().likelihood(), thorough);
    }

    double highest() {
        return found.isEmpty() ? Double.NEGATIVE_INFINITY : found.get(0).local().value();
    }

    /** Makes moves, and those that they lead on to, until one ends above the highest maximum; false if the limit comes first. */
    private boolean make(Stream<Move> first, long limit) {
        Deque<Move> moves = first.collect(Collectors.toCollection(ArrayDeque::new));
        Set<Set<Long>> queued = new HashSet<>();
        double highest = highest();
        while (!moves.isEmpty() && highest() <= highest) {
            if (spent >= limit) {
                return false;
            }
            List<Move> batch = new ArrayList<>();
            while (!moves.isEmpty() && batch.size() < Math.min(MAX_BATCH, 1 + (limit - spent) / MOVE)) {
                batch.add(moves.remove());
            }
            List<Optimum<Jeffreys.Point>> known = found();
            List<Move.Outcome> outcomes = Execution.map(
                    batch.size(),
                    Workload.of(objective.likelihood()).threads(),
                    k -> batch.get(k).make(new Climber(objective, fixed, known)));
            for (int k = 0; k < batch.size(); k++) {
                Move.Outcome outcome = outcomes.get(k);
                spent += outcome.evaluations();
                outcome.top().ifPresent(this::add);
                outcome.next().filter(next -> queued.add(next.rows())).ifPresent(moves::add);
                if (batch.get(k) instanceof Move.Exchange exchange) {
                    Objects.requireNonNull(exchanged.get(exchange.from()))
                            .tried
                            .merge(
                                    exchange.first().numbers(),
                                    new Tried(exchange.first().leverage(), outcome.reach()),
                                    (a, b) -> a.reach > b.reach ? a : b);
                }
            }
        }
        return true;
    }
}
