package org.mescore.firth;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.mescore.core.Execution;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.Workload;

/**
 * The search for the highest maximum of Firth's objective, or of one slice of it. From a maximum it makes two kinds of
 * move, and climbs after each:
 *
 * <ul>
 *   <li>An exchange leaves rows of high leverage out of the determinant, climbs, and puts them back. It goes on with
 *       the rows that took over most leverage also left out.
 *   <li>A recall moves to where a row that has lost its weight has it again.
 * </ul>
 *
 * <p>It starts over from any higher maximum. Where evaluations are cheap, it then spends an allowance on unlikely recalls,
 * on seeded jumps, and on the same moves from lesser maxima. Moves run in batches whose sizes follow from the budget
 * alone, so threads change no digit.
 */
final class MaximaSearch {
    /** Maxima are equally high if their values differ by less than this; convergence leaves far less. */
    static final double SAME = 1e-6;

    /** Two equally high maxima within this many standard errors are one. */
    private static final double NEAR = 0.05;

    private static final int DEPTH = 3;

    /** Lesser maxima are searched from if they lie this close to the highest. */
    private static final double CLOSE = 4;

    /** A recall that starts this far below its maximum fits the other rows badly, and is given up. */
    static final double HOPELESS = 30;

    private static final int JUMPS = 24;

    private static final int MAX_BATCH = 8;

    /** About the most evaluations that one move takes. */
    private static final int MOVE = 40;

    private sealed interface Move {}

    private record Exchange(Set<Long> rows, double[] start, InfluentialRows before, int depth) implements Move {}

    private record Recall(InfluentialRows.Row row, Optimum<Jeffreys.Point> from) implements Move {}

    private record Jump(long seed, Optimum<Jeffreys.Point> from) implements Move {}

    private record Outcome(Optional<Optimum<Jeffreys.Point>> top, Optional<Exchange> next, int evaluations) {}

    private final Jeffreys objective;
    private final double[][] fixed;
    private final List<Optimum<Jeffreys.Point>> found = new ArrayList<>();
    private final Set<Optimum<Jeffreys.Point>> exchanged = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Set<Optimum<Jeffreys.Point>> explored = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Budget budget;
    private long spent;
    private boolean complete = true;

    /** Searches where {@code fixed}γ is as at the maxima that are added. */
    MaximaSearch(Jeffreys objective, double[][] fixed, Budget budget) {
        this.objective = objective;
        this.fixed = fixed;
        this.budget = budget;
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
            if (!exchanged.contains(best)) {
                if (!exchange(best, budget.most())) {
                    complete = false;
                    return;
                }
                continue;
            }
            // Without leverages there are no exchanges to show a rival, so the jumps are always made.
            long allowance = budget.allowance(
                    fixed.length > 0, found.size() > 1 || best.local().isDifferenced());
            Optional<Optimum<Jeffreys.Point>> next = found.stream()
                    .filter(top -> !explored.contains(top)
                            && top.local().value() > best.local().value() - CLOSE)
                    .findFirst();
            if (next.isEmpty() || spent >= allowance) {
                return;
            }
            if (exchanged.contains(next.get())) {
                explore(next.get(), allowance);
            } else {
                exchange(next.get(), allowance);
            }
        }
    }

    /** Makes the exchanges and the likely recalls from a point; false if the limit ends them. */
    boolean exchange(Optimum<Jeffreys.Point> from, long limit) {
        exchanged.add(from);
        if (!from.local().penalty().hasPivot()) {
            explored.add(from);
            return true;
        }
        InfluentialRows influential = influential(from, false);
        if (fixed.length > 0
                && found.size() == 1
                && !influential.candidates().isEmpty()
                && !LinearStructure.of(objective.likelihood()).absorbsFactors()
                && influential.areDetermined(fixed, from.local().metric())) {
            explored.add(from);
            return true;
        }
        return make(
                Stream.<Move>concat(
                        influential.kept().stream()
                                .filter(group -> group.leverage() > InfluentialRows.HIGH)
                                .map(group -> new Exchange(group.numbers(), from.point(), influential, 1)),
                        influential.lost().stream().map(row -> new Recall(row, from))),
                limit);
    }

    private void explore(Optimum<Jeffreys.Point> from, long limit) {
        explored.add(from);
        long seed = (long) JUMPS * explored.size();
        make(
                Stream.concat(
                        LongStream.range(seed, seed + JUMPS).mapToObj(k -> new Jump(k, from)),
                        influential(from, true).lost().stream().map(row -> new Recall(row, from))),
                limit);
    }

    private InfluentialRows influential(Optimum<Jeffreys.Point> from, boolean thorough) {
        return InfluentialRows.of(objective.likelihood(), from.local().likelihood(), thorough);
    }

    /** Makes moves, and those that they lead on to, until one ends above the highest maximum; false if the limit comes first. */
    private boolean make(Stream<Move> first, long limit) {
        Deque<Move> moves = first.collect(Collectors.toCollection(ArrayDeque::new));
        Set<Set<Long>> tried = new HashSet<>();
        double highest = found.isEmpty()
                ? Double.NEGATIVE_INFINITY
                : found.get(0).local().value();
        while (!moves.isEmpty() && (found.isEmpty() || found.get(0).local().value() <= highest)) {
            if (spent >= limit) {
                return false;
            }
            List<Move> batch = new ArrayList<>();
            while (!moves.isEmpty() && batch.size() < Math.min(MAX_BATCH, 1 + (limit - spent) / MOVE)) {
                batch.add(moves.remove());
            }
            List<Optimum<Jeffreys.Point>> known = found();
            int threads = Workload.of(objective.likelihood()).threads();
            for (Outcome outcome : Execution.map(
                    batch.size(), threads, k -> make(batch.get(k), new Climber(objective, fixed, known)))) {
                spent += outcome.evaluations;
                outcome.top.ifPresent(this::add);
                outcome.next.filter(next -> tried.add(next.rows)).ifPresent(moves::add);
            }
        }
        return true;
    }

    private static Outcome make(Move move, Climber climber) {
        Optional<Optimum<Jeffreys.Point>> top;
        Optional<Exchange> next = Optional.empty();
        if (move instanceof Recall recall) {
            top = climber.recall(recall.row, recall.from)
                    .flatMap(start -> climber.climb(start, recall.from.local().value() - HOPELESS));
        } else if (move instanceof Jump jump) {
            top = climber.climb(climber.jump(jump.seed, jump.from), Double.NEGATIVE_INFINITY);
        } else {
            Exchange exchange = (Exchange) move;
            Optional<Optimum<DeletedRowsObjective.Point>> released = climber.release(exchange.rows, exchange.start);
            top = released.flatMap(end -> climber.climb(end.point(), Double.NEGATIVE_INFINITY));
            next = released.filter(end -> exchange.depth < DEPTH).flatMap(end -> deeper(exchange, end));
        }
        return new Outcome(top, next, climber.evaluations());
    }

    /** The same exchange with the rows that took over most leverage also left out. */
    private static Optional<Exchange> deeper(Exchange exchange, Optimum<DeletedRowsObjective.Point> end) {
        InfluentialRows there = end.local().influential();
        return there.successor(exchange.before)
                .map(successor -> new Exchange(
                        Stream.concat(exchange.rows.stream(), successor.numbers().stream())
                                .collect(Collectors.toUnmodifiableSet()),
                        end.point(),
                        there,
                        exchange.depth + 1));
    }
}
