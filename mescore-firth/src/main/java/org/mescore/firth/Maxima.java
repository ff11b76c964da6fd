package org.mescore.firth;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.internal.Numbers;
import org.mescore.core.internal.glm.Likelihood;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.core.internal.rows.Workers;
import org.mescore.core.internal.solve.Monitor;
import org.mescore.core.internal.solve.Newton;
import org.mescore.core.internal.solve.Optimum;

/** The distinct maxima that several starts lead to, highest first. The objective is not concave. */
record Maxima(Optimum<Jeffreys.Point> first, List<Optimum<Jeffreys.Point>> distinct, int starts, int failures) {
    private static final long SEED = 100;

    /** Starts are drawn this many at a time, half around the first maximum and half around the highest so far. */
    private static final int ROUND = 4;

    /** Maxima are the same if their values differ by less than this; convergence leaves far less. */
    private static final double SAME = 1e-6;

    /** Past this variance inflation, leverages have too few digits to climb by. */
    private static final double SOUND = 1e12;

    static Maxima search(Jeffreys objective, Optimum<Jeffreys.Point> first, int starts) {
        List<Optimum<Jeffreys.Point>> ends = new ArrayList<>(List.of(first));
        while (ends.size() < starts) {
            Optimum<Jeffreys.Point> best = Collections.max(
                    ends,
                    Comparator.comparingDouble(
                            end -> end.converged() ? end.local().value() : Double.NEGATIVE_INFINITY));
            int done = ends.size();
            ends.addAll(Workers.map(
                    Math.min(ROUND, starts - done),
                    objective.glm().rows().threads(),
                    k -> climb(objective, k % 2 == 0 ? best : first, done + k)));
        }
        List<Optimum<Jeffreys.Point>> distinct = new ArrayList<>();
        for (Optimum<Jeffreys.Point> end : ends) {
            if (end.converged()
                    && distinct.stream()
                            .allMatch(known ->
                                    Math.abs(known.local().value() - end.local().value()) > SAME)) {
                distinct.add(end);
            }
        }
        distinct.sort(Comparator.comparingDouble(end -> -end.local().value()));
        return new Maxima(first, distinct, starts, (int)
                ends.stream().filter(end -> !end.converged()).count());
    }

    /**
     * Maxima differ in which rows of high leverage are fitted and which are given up. So starts stretch a known maximum
     * outwards, by scaling or by plain likelihood steps, and scatter it by several standard errors.
     */
    private static Optimum<Jeffreys.Point> climb(Jeffreys objective, Optimum<Jeffreys.Point> known, int k) {
        Random random = new Random(new SplittableRandom(SEED + k).nextLong());
        double[] noise = new double[known.point().length];
        Arrays.setAll(noise, j -> random.nextGaussian());
        double[] scatter = Dense.combine(known.local().metric().lowerInverse(), noise, noise.length);
        double[] start = Dense.plus(
                Dense.scaled(known.point(), k % 8 == 0 ? 0 : 2 + 6 * random.nextDouble()),
                2 + 6 * random.nextDouble(),
                scatter);
        if (k % 4 == 1) {
            int steps = 3 + k / 4 % 3;
            start = Newton.maximize(
                            new Likelihood(objective.glm()),
                            known.point(),
                            (iteration, point, local, step, distance) -> iteration == steps)
                    .point();
            start = Dense.plus(start, k < 12 ? 0 : 2 * random.nextDouble(), scatter);
        }
        // Far out the weights underflow; such a start is drawn back until the information is sound.
        for (int halving = 0; halving < 30 && !(objective.at(start).metric().inflation() < SOUND); halving++) {
            start = Dense.scaled(Dense.plus(start, 1, known.point()), 0.5);
        }
        return Newton.maximize(objective, start, Monitor.none());
    }

    Optimum<Jeffreys.Point> best() {
        return distinct.isEmpty() ? first : distinct.get(0);
    }

    void describe(Fit.Builder fit) {
        if (starts == 1 || distinct.isEmpty()) {
            return;
        }
        double top = best().local().value();
        fit.details(Details.empty()
                .with("maxima", distinct.size())
                .with("gain", first.converged() ? top - first.local().value() : Double.NaN));
        if (distinct.size() == 1) {
            fit.note("All " + (starts - failures) + " starts that converged reached the same maximum.");
        } else {
            boolean moved = top > first.local().value() + SAME;
            fit.warning(starts + " starts reached " + distinct.size() + " different maxima. This is the highest of them"
                    + (moved
                            ? ", " + Numbers.brief(top - first.local().value())
                                    + " above the one that a single start reaches."
                            : ", and the one that a single start reaches."));
        }
        if (failures > 0) {
            fit.warning(failures + " of " + starts + " starts did not converge.");
        }
    }
}
