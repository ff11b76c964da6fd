package org.mescore.glmdr;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.mescore.core.Family;
import org.mescore.core.internal.glm.Evaluation;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.glm.Likelihood;
import org.mescore.core.internal.linalg.Cholesky;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.core.internal.rows.Block;
import org.mescore.core.internal.rows.LocalRows;
import org.mescore.core.internal.rows.Rows;
import org.mescore.core.internal.rows.Workers;
import org.mescore.core.internal.solve.Newton;
import org.mescore.core.internal.solve.Objective;
import org.mescore.core.internal.solve.Optimum;
import org.mescore.core.internal.solve.Restricted;
import org.mescore.separation.internal.LimitingModel;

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

    private static final int MAX_STEPS = 200;

    record Limit(long row, double lower, double upper) {}

    /** A separated row: its coordinates in N, then its linear predictor at β̂, then its response. */
    private record Member(long number, List<Double> key, double weight) implements Serializable {}

    private final Glm glm;
    private final double alpha;
    private final List<Member> members;
    private final Map<List<Double>, Integer> distinct = new LinkedHashMap<>();
    private final Block block;
    private final Objective<Likelihood.Point> likelihood;
    private final double[] start;
    private final Likelihood.Point atStart;

    MeanLimits(LimitingModel limit, double alpha) {
        this.glm = limit.glm();
        this.alpha = alpha;
        double[][] basis = limit.diagnosis().nullSpace();
        members = members(
                limit.diagnosis().rows(true, IntStream.range(0, glm.rank()).toArray()), basis, limit.point());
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
        Rows rows = new LocalRows(List.of(block), k, glm.rows().kernels(), 1);
        likelihood = xi -> Likelihood.Point.of(Evaluation.of(rows, glm.response(), xi, false), glm.isCanonical());
        // Start where the rows' linear predictors are as near to zero as least squares can bring them.
        double[][] gram = Dense.times(block.x(), Dense.transpose(block.x()));
        start = Cholesky.of(gram).solve(Dense.times(block.x(), Dense.scaled(block.offset(), -1)));
        atStart = likelihood.at(start);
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
    List<Limit> all() {
        List<Double> means = Workers.map(block.rows(), glm.rows().threads(), this::limit);
        return members.stream()
                .sorted(Comparator.comparingLong(Member::number))
                .map(member -> {
                    double mean = means.get(index(member));
                    return block.y()[index(member)] == 0
                            ? new Limit(member.number, 0, mean)
                            : new Limit(member.number, mean, 1);
                })
                .toList();
    }

    private double limit(int i) {
        int sign = glm.response().sign(block.y()[i]);
        double[][] c = {Dense.scaled(block.row(i), sign)};
        double offset = sign * block.offset()[i];
        Restricted objective = new Restricted(likelihood, c);
        double[] xi = start;
        Restricted.Point local = new Restricted.Point(atStart, c);
        double t = sign * glm.link().predictor(aloneAtAlpha(sign, block.weight()[i]));
        for (int step = 0; step < MAX_STEPS; step++) {
            double[] moved = Dense.plus(xi, 1, local.move(new double[] {t - offset - Dense.dot(c[0], xi)}));
            Restricted.Point there = objective.at(moved);
            if (step > 0 && !(there.value() > 2 * local.value() - 10)) {
                // The tangent is poor where the curvature has vanished; the shortest move is always safe.
                double[] direct = Dense.plus(xi, (t - offset - Dense.dot(c[0], xi)) / Dense.dot(c[0], c[0]), c[0]);
                Restricted.Point other = objective.at(direct);
                moved = there.value() > other.value() ? moved : direct;
                there = there.value() > other.value() ? there : other;
            }
            Optimum<Restricted.Point> top = Newton.maximize(objective, moved, there, Likelihood.untilFlat());
            if (!top.converged()) {
                break;
            }
            xi = top.point();
            local = top.local();
            double gap = Math.log(alpha) - local.value();
            t += gap / local.slopes()[0];
            if (Math.abs(gap) < TOLERANCE || t > OUT_OF_RANGE) {
                return glm.link().mean(sign * t);
            }
        }
        return Double.NaN;
    }

    /** The mean at which a row's own likelihood is α. No limit lies beyond it. */
    private double aloneAtAlpha(int sign, double weight) {
        double perTrial = Math.log(alpha) / weight;
        if (glm.family() == Family.POISSON) {
            return -perTrial;
        }
        return sign > 0 ? Math.exp(perTrial) : Math.min(-Math.expm1(perTrial), Math.nextDown(1.0));
    }
}
