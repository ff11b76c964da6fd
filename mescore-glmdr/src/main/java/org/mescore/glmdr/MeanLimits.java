package org.mescore.glmdr;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.mescore.core.Execution;
import org.mescore.core.Link;
import org.mescore.core.Regression;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Objective;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Inequalities;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.RowLikelihood;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Rows;
import org.mescore.separation.Limit;

/**
 * One-sided limits for the separated rows' means. Over β = β̂ + Nξ, with N the null space of the other rows, row k's
 * limit minimises t = sₖηₖ subject to the separated rows' log-likelihood being at least log α.
 *
 * <p>Let g(t) be the supremum of that log-likelihood at a fixed t. It is concave and rising, so Newton's method on
 * g(t) = log α climbs to the root from the left without overshooting. Only g's value has to converge, which covers the
 * rows whose supremum is not attained.
 */
final class MeanLimits {
    /** A last Newton step from this close to log α leaves an error of about its square. */
    private static final double TOLERANCE = 1e-5;

    /** Past this t, the limit equals the observed value in floating point. */
    private static final double OUT_OF_RANGE = 750;

    /** A row's likelihood is exact until its logarithm is this far below log α. */
    private static final double EDGE = 10;

    private static final int MAX_STEPS = 200;

    record Bounds(long row, double lower, double upper) {}

    /** A separated row: its coordinates in N, then its linear predictor at β̂, then its response. */
    private record Member(long number, List<Double> key, double weight) implements Serializable {}

    private final RowLikelihood likelihood;
    private final Link link;
    private final double alpha;
    private final List<Member> members;
    private final Map<List<Double>, Integer> distinct = new LinkedHashMap<>();
    private final Block block;
    private final RowModel model;

    MeanLimits(Regression regression, double alpha) {
        Limit limit = Limit.of(regression);
        likelihood = regression.likelihood();
        link = regression.link();
        this.alpha = alpha;
        Inequalities.Face face = limit.face().orElseThrow();
        double[][] basis = Arrays.stream(face.span()).map(face::scale).toArray(double[][]::new);
        members = members(likelihood.rows(face, true), basis, limit.point());
        members.forEach(member -> distinct.putIfAbsent(member.key, distinct.size()));
        int k = basis.length;
        double[][] columns = new double[k + 2][distinct.size()];
        double[] weights = new double[distinct.size()];
        for (Member member : members) {
            int i = index(member);
            weights[i] += member.weight;
            for (int j = 0; j < columns.length; j++) {
                columns[j][i] = member.key.get(j);
            }
        }
        block = Block.of(
                Arrays.copyOf(columns, k), columns[k + 1], weights, weights, columns[k], new long[weights.length]);
        model = new LinearTails(
                likelihood.model(),
                IntStream.range(0, weights.length)
                        .mapToDouble(i -> alone(i, Math.log(alpha) - EDGE))
                        .toArray());
    }

    private static List<Member> members(Rows separated, double[][] basis, double[] gamma) {
        return separated.collect((block, scratch, out) -> {
            for (int i = 0; i < block.rows(); i++) {
                double[] x = block.row(i);
                double[] key = Dense.join(Dense.times(basis, x), block.offset()[i] + Dense.dot(x, gamma), block.y()[i]);
                out.add(new Member(block.number()[i], Arrays.stream(key).boxed().toList(), block.weight()[i]));
            }
        });
    }

    private int index(Member member) {
        return Objects.requireNonNull(distinct.get(member.key));
    }

    /** The intervals in row order. Identical rows are solved once. */
    List<Bounds> all() {
        List<Double> means = Execution.map(block.rows(), likelihood.threads(), this::limit);
        return members.stream()
                .sorted(Comparator.comparingLong(Member::number))
                .map(member -> {
                    double mean = means.get(index(member));
                    return block.y()[index(member)] == 0
                            ? new Bounds(member.number, 0, mean)
                            : new Bounds(member.number, mean, 1);
                })
                .toList();
    }

    private double limit(int i) {
        int sign = likelihood.model().recession(block.y()[i]);
        // No limit lies beyond the point where the row's own likelihood is α.
        double t = Math.max(-OUT_OF_RANGE, sign * alone(i, Math.log(alpha)));
        RowProfile profile = new RowProfile(likelihood, model, block, i, sign);
        double[] w = profile.start(t);
        double[] tangent = w;
        for (int step = 0; step < MAX_STEPS; step++) {
            Objective<RowProfile.Point> objective = profile.at(t);
            RowProfile.Point there = objective.at(tangent);
            // The tangent is poor where the curvature has vanished; staying put is then better.
            RowProfile.Point stay = step == 0 || there.value() > 2 * Math.log(alpha) ? there : objective.at(w);
            boolean follow = there.value() >= stay.value();
            Optimum<RowProfile.Point> top =
                    Newton.maximize(objective, follow ? tangent : w, follow ? there : stay, Monitor.untilFlat());
            if (!top.converged()) {
                break;
            }
            double gap = Math.log(alpha) - top.local().value();
            double stride = gap / top.local().slope();
            t += stride;
            if (Math.abs(gap) < TOLERANCE || t > OUT_OF_RANGE) {
                return link.mean(sign * t);
            }
            w = top.point();
            tangent = Dense.plus(w, stride, top.local().tangent());
        }
        return Double.NaN;
    }

    /** The linear predictor at which a row's own log-likelihood has this value. */
    private double alone(int i, double logLikelihood) {
        double perTrial = logLikelihood / block.weight()[i];

        if (block.y()[i] == 0 && (link == Link.LOG || link == Link.CLOGLOG)) {
            return Math.log(-perTrial);
        }
        double event = link.predictor(Math.exp(perTrial));
        return block.y()[i] == 0 ? -event : event;
    }
}
