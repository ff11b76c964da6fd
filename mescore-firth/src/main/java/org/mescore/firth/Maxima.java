package org.mescore.firth;

import java.util.ArrayList;
import java.util.Arrays;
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
    private static final long SEED = 1993;

    /** Maxima are the same if their values differ by less than this; convergence leaves far less. */
    private static final double SAME = 1e-6;

    static Maxima search(Jeffreys objective, Optimum<Jeffreys.Point> first, int starts) {
        List<Optimum<Jeffreys.Point>> ends = new ArrayList<>(List.of(first));
        ends.addAll(Workers.map(starts - 1, objective.glm().rows().threads(), k -> climb(objective, first, k)));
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
     * Other maxima arise where a row of high leverage is either fitted or given up, and mostly lie further out. So
     * starts stretch the first estimate, and scatter it by its standard errors.
     */
    private static Optimum<Jeffreys.Point> climb(Jeffreys objective, Optimum<Jeffreys.Point> first, int k) {
        Random random = new Random(new SplittableRandom(SEED + k).nextLong());
        double[] noise = new double[first.point().length];
        Arrays.setAll(noise, j -> random.nextGaussian());
        double[] scatter = Dense.combine(first.local().metric().lowerInverse(), noise, noise.length);
        double stretch = Math.exp(k % 4 == 3 ? -2 * random.nextDouble() : 2 * random.nextDouble());
        double[] start = Dense.plus(Dense.scaled(first.point(), stretch), 2 * random.nextDouble(), scatter);
        if (k % 2 == 0) {
            // A few plain likelihood steps fit the rows that the penalty had given up.
            start = Newton.maximize(
                            new Likelihood(objective.glm()),
                            first.point(),
                            (iteration, point, local, step, distance) -> iteration > k / 2 % 5)
                    .point();
            start = Dense.plus(start, k < 10 ? 0 : random.nextDouble(), scatter);
        }
        for (int halving = 0;
                halving < 30 && !Double.isFinite(objective.at(start).value());
                halving++) {
            start = Dense.scaled(Dense.plus(start, 1, first.point()), 0.5);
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
