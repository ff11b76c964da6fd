package org.mescore.firth;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Coordinates;

/** One try at getting from a maximum of Firth's objective to another. */
sealed interface Move {
    /** Where a move ended.
     *
     * @param next the exchange that this one leads on to
     * @param reach how many standard errors from its maximum an exchange got before its rows were put back */
    record Outcome(Optional<Optimum<Jeffreys.Point>> top, Optional<Exchange> next, double reach, int evaluations) {
        Outcome(Optional<Optimum<Jeffreys.Point>> top, Climber climber) {
            this(top, Optional.empty(), 0, climber.evaluations());
        }
    }

    Outcome make(Climber climber);

    /**
     * Leaves rows out of the determinant, climbs, puts them back, and climbs again. It goes on with the rows that took over
     * most leverage also left out.
     *
     * @param first the group that this chain of exchanges began with
     * @param before the leverages at the start, of the rows that had some
     */
    record Exchange(
            Optimum<Jeffreys.Point> from,
            InfluentialRows.Group first,
            Set<Long> rows,
            double[] start,
            Map<Long, Double> before,
            int depth)
            implements Move {
        /** From this many standard errors away, a climb on a slice leads back. In seeded sets, every rival took at least 0.55. */
        static final double RETURNS = 0.4;

        private static final int DEPTH = 3;

        Exchange(Optimum<Jeffreys.Point> from, InfluentialRows.Group group, Map<Long, Double> leverages) {
            this(from, group, group.numbers(), from.point(), leverages, 1);
        }

        @Override
        public Outcome make(Climber climber) {
            Optimum<DeletedRowsObjective.Point> end =
                    climber.release(rows, start).orElse(null);
            if (end == null) {
                return new Outcome(Optional.empty(), climber);
            }
            double reach = Climber.distance(end.point(), end.local().metric(), from);
            Optional<Optimum<Jeffreys.Point>> top = reach < RETURNS && climber.isOnSlice()
                    ? Optional.empty()
                    : climber.climb(end.point(), Double.NEGATIVE_INFINITY);
            return new Outcome(top, depth < DEPTH ? deeper(end) : Optional.empty(), reach, climber.evaluations());
        }

        private Optional<Exchange> deeper(Optimum<DeletedRowsObjective.Point> end) {
            InfluentialRows gained = end.local().gainers(before);
            return gained.successor(before).map(successor -> {
                Map<Long, Double> after = new HashMap<>(before);
                after.putAll(gained.leverages());
                return new Exchange(
                        from,
                        first,
                        Stream.concat(rows.stream(), successor.numbers().stream())
                                .collect(Collectors.toUnmodifiableSet()),
                        end.point(),
                        after,
                        depth + 1);
            });
        }
    }

    /** Climbs from where a row that has lost its weight has it again. */
    record Recall(InfluentialRows.Row row, Optimum<Jeffreys.Point> from) implements Move {
        /** A recall that starts this far below its maximum fits the other rows badly, and is given up. */
        static final double HOPELESS = 30;

        @Override
        public Outcome make(Climber climber) {
            return new Outcome(
                    climber.recall(row, from)
                            .flatMap(start -> climber.climb(start, from.local().value() - HOPELESS)),
                    climber);
        }
    }

    /** Climbs from a seeded point some standard errors away. */
    record Jump(long seed, Optimum<Jeffreys.Point> from) implements Move {
        @Override
        public Outcome make(Climber climber) {
            return new Outcome(climber.climb(climber.jump(seed, from), Double.NEGATIVE_INFINITY), climber);
        }
    }

    /** Climbs from a maximum with one coefficient as it is at another. A far row can so keep one level of a response and lose the others. */
    record Cross(double[] start) implements Move {
        /** Only a coefficient that differs by so many standard errors is taken over. */
        private static final double APART = 10;

        static Stream<Move> of(Coordinates coordinates, Optimum<Jeffreys.Point> from, Optimum<Jeffreys.Point> other) {
            double[] here = coordinates.toUser(from.point());
            double[] there = coordinates.toUser(other.point());
            return IntStream.range(0, here.length == coordinates.size() ? here.length : 0)
                    .filter(j -> Math.abs(here[j] - there[j])
                            > APART
                                    * Dense.norm(from.local()
                                            .metric()
                                            .whiten(coordinates.functions()[j])))
                    .mapToObj(j -> {
                        double[] mixed = here.clone();
                        mixed[j] = there[j];
                        return new Cross(coordinates.toWorking(mixed));
                    });
        }

        @Override
        public Outcome make(Climber climber) {
            return new Outcome(climber.climb(start, Double.NEGATIVE_INFINITY), climber);
        }
    }
}
