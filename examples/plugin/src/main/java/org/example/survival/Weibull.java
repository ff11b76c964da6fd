package org.example.survival;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.Likelihood;
import org.mescore.core.rows.Block;

/**
 * With z = (log t − x'β)/σ, a row adds d(z − log σ − log t) − exp(z), where d is its event.
 *
 * @param blocks whose response is the event, and whose extra column is the log time
 */
record Weibull(Coordinates coordinates, List<Block> blocks, long observations) implements Likelihood {
    /** The information is Σ exp(z) z′z′ᵀ with the events added for the log scale: always positive, and minus the Hessian at the estimate. */
    @Override
    public Expansion at(double[] point) {
        int last = point.length - 1;
        double scale = Math.exp(point[last]);
        double value = 0;
        double[] score = new double[point.length];
        double[][] information = new double[point.length][point.length];
        for (Block block : blocks) {
            for (int i = 0; i < block.rows(); i++) {
                double z = (block.extra(0)[i] - block.offset()[i] - Dense.dot(block.row(i), point, 0, last)) / scale;
                double events = block.weight()[i] * block.y()[i];
                double hazard = block.weight()[i] * Math.exp(z);
                double[] slope = Dense.join(Dense.scaled(block.row(i), -1 / scale), -z);
                value += events * (z - point[last] - block.extra(0)[i]) - hazard;
                Dense.add(score, events - hazard, slope, 0, point.length);
                score[last] -= events;
                for (int j = 0; j <= last; j++) {
                    Dense.add(information[j], hazard * slope[j], slope, 0, j + 1);
                }
                information[last][last] += events;
            }
        }
        return Expansion.of(point, value, score, information, false);
    }

    /** A censored row fits ever better as its time grows. An event has a best time, and the scale is taken to have a best value. */
    @Override
    public Optional<Inequalities> inequalities() {
        List<Inequalities.Inequality> all = new ArrayList<>();
        all.add(new Inequalities.Inequality(0, Dense.join(new double[size() - 1], 1), true));
        blocks.forEach(block -> IntStream.range(0, block.rows()).forEach(i -> all.add(inequality(block, i))));
        return Optional.of(Inequalities.of(all));
    }

    private static Inequalities.Inequality inequality(Block block, int i) {
        return new Inequalities.Inequality(block.number()[i], Dense.join(block.row(i), 0), block.y()[i] == 1);
    }

    @Override
    public Likelihood restrict(Inequalities.Face face, int[] kept) {
        List<Block> left = blocks.stream()
                .map(block -> block.filter(i -> !face.separates(inequality(block, i))))
                .toList();
        return face.limit(new Weibull(coordinates, left, observations), kept);
    }

    @Override
    public double[] origin() {
        double[] start = new double[size()];
        start[0] = !coordinates.hasIntercept()
                ? 0
                : blocks.stream()
                        .flatMapToDouble(block -> Arrays.stream(block.extra(0)))
                        .max()
                        .orElse(0);
        return start;
    }
}
