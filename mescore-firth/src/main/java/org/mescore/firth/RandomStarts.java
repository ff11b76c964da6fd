package org.mescore.firth;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.mescore.core.Execution;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Workload;

/** Climbs from seeded, scattered starts, as a second way to find maxima. */
final class RandomStarts {
    private static final long SEED = 100;

    /** Starts are drawn this many at a time, half around the first maximum and half around the highest so far. */
    private static final int ROUND = 4;

    /** Past this variance inflation, leverages have too few digits to climb by. */
    private static final double SOUND = 1e12;

    private RandomStarts() {}

    /** Where each of so many starts ends, the first one included. */
    static List<Optimum<Jeffreys.Point>> ends(Jeffreys objective, Optimum<Jeffreys.Point> first, int starts) {
        List<Optimum<Jeffreys.Point>> ends = new ArrayList<>(List.of(first));
        while (ends.size() < starts) {
            Optimum<Jeffreys.Point> best = Collections.max(
                    ends,
                    Comparator.comparingDouble(
                            end -> end.converged() ? end.local().value() : Double.NEGATIVE_INFINITY));
            int done = ends.size();
            ends.addAll(Execution.map(
                    Math.min(ROUND, starts - done),
                    Workload.of(objective.likelihood()).threads(),
                    k -> climb(objective, k % 2 == 0 ? best : first, done + k)));
        }
        return ends;
    }

    /**
     * Maxima differ in which rows of high leverage are fitted and which are given up. So starts stretch a known maximum
     * outwards, by scaling or by plain likelihood steps, and scatter it by several standard errors.
     */
    private static Optimum<Jeffreys.Point> climb(Jeffreys objective, Optimum<Jeffreys.Point> known, int k) {
        Random random = random(SEED + k);
        double[] scatter = noise(random, known);
        double[] start = Dense.plus(
                Dense.scaled(known.point(), k % 8 == 0 ? 0 : 2 + 6 * random.nextDouble()),
                2 + 6 * random.nextDouble(),
                scatter);
        if (k % 4 == 1) {
            int steps = 3 + k / 4 % 3;
            start = Newton.maximize(
                            objective.likelihood(),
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

    /** Random's algorithms are part of its specification, so the digits hold on every JDK. */
    static Random random(long seed) {
        return new Random(new SplittableRandom(seed).nextLong());
    }

    /** A draw from the normal distribution with the estimates' covariance at a maximum. */
    static double[] noise(Random random, Optimum<Jeffreys.Point> top) {
        double[] noise = new double[top.point().length];
        Arrays.setAll(noise, j -> random.nextGaussian());
        return top.local().metric().shrink(noise);
    }
}
