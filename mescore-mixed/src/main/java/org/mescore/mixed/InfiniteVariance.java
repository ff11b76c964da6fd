package org.mescore.mixed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mescore.api.Separation;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelData;
import org.mescore.core.rows.LinearRows;
import org.mescore.separation.Separations;

/**
 * The likelihood of one random intercept as σ grows without end, with γ = σb. A group's chance then tends to that of a normal u
 * lying between its rows: Φ(least x'b of its events) − Φ(greatest x'b of its others). That is positive only if b orders the
 * outcomes strictly within the group, and its logarithm is concave in b.
 */
final class InfiniteVariance {
    /** The least and the greatest are smoothed over these widths in turn. The last leaves an error of that order for each tie. */
    private static final double[] WIDTHS = {1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8};

    /** So many of the groups that a direction fails to order add a pair in each round, besides two for each coordinate. */
    private static final int PAIRS = 30;

    private static final int MAX_ROUNDS = 500;

    /** The rows of one group that have weight, by their outcome. */
    private record Group(int[] events, int[] others) {
        boolean varies() {
            return events.length > 0 && others.length > 0;
        }
    }

    private final MixedRows rows;
    private final List<Group> groups;

    private InfiniteVariance(MixedRows rows, List<Group> groups) {
        this.rows = rows;
        this.groups = groups;
    }

    /** The limit for one grouping; empty if some row's own chance falls to 0, as that of a count or a share does. */
    static Optional<InfiniteVariance> of(MixedRows rows, Grouping grouping) {
        double[] y = rows.responses().y();
        double[] weight = rows.responses().weight();
        boolean counts = rows.responses().link() == Link.LOG;
        int[][] sizes = new int[grouping.levels()][2];
        for (int i = 0; i < y.length; i++) {
            if (weight[i] > 0 && y[i] != 0 && (counts || y[i] != 1)) {
                return Optional.empty();
            }
            sizes[grouping.codes()[i]][y[i] > 0 ? 1 : 0] += weight[i] > 0 ? 1 : 0;
        }
        List<Group> groups = Arrays.stream(sizes)
                .map(size -> new Group(new int[size[1]], new int[size[0]]))
                .toList();
        for (int i = 0; i < y.length; i++) {
            int level = grouping.codes()[i];
            if (weight[i] > 0) {
                (y[i] > 0 ? groups.get(level).events : groups.get(level).others)[--sizes[level][y[i] > 0 ? 1 : 0]] = i;
            }
        }
        return Optional.of(new InfiniteVariance(rows, groups));
    }

    /** Whether any group has both outcomes. */
    boolean outcomesVary() {
        return groups.stream().anyMatch(Group::varies);
    }

    private double[] row(int i) {
        return Arrays.stream(rows.x()).mapToDouble(column -> column[i]).toArray();
    }

    /**
     * A direction that orders the outcomes within every group, with a least gap of 1; empty if there is none. It separates the
     * differences of some pairs of an event and another row, to which the pairs that it gets wrong are added.
     */
    Optional<double[]> ordering() {
        List<double[]> differences = new ArrayList<>();
        double[] b = new double[rows.x().length];
        for (int round = 0; round < MAX_ROUNDS; round++) {
            double[] eta = Dense.combine(rows.x(), b, rows.count());
            double least = Double.POSITIVE_INFINITY;
            int most = differences.size() + PAIRS + 2 * b.length;
            for (Group group : groups) {
                if (group.varies() && differences.size() < most) {
                    int event = extreme(group.events, eta, -1);
                    int other = extreme(group.others, eta, 1);
                    least = Math.min(least, eta[event] - eta[other]);
                    if (!(eta[event] - eta[other] > WIDTHS[WIDTHS.length - 1] * Dense.norm(b))) {
                        least = 0;
                        differences.add(Dense.plus(row(event), -1, row(other)));
                    }
                }
            }
            if (least > 0) {
                return Optional.of(Dense.scaled(b, 1 / least));
            }
            Optional<double[]> next = separating(differences);
            if (next.isEmpty() || Arrays.equals(next.get(), b)) {
                return Optional.empty();
            }
            b = next.get();
        }
        return Optional.empty();
    }

    private static int extreme(int[] among, double[] eta, int sign) {
        return Arrays.stream(among)
                .reduce((a, b) -> sign * eta[b] > sign * eta[a] ? b : a)
                .orElseThrow();
    }

    private static Optional<double[]> separating(List<double[]> differences) {
        if (differences.stream().anyMatch(difference -> Dense.maxAbs(difference) == 0)) {
            return Optional.empty();
        }
        ModelData data =
                ModelData.of("order", Dense.filled(differences.size(), 1)).withIntercept(false);
        double[][] columns = Dense.transpose(differences.toArray(double[][]::new));
        for (int j = 0; j < columns.length; j++) {
            data = data.withColumn("x" + j, columns[j]);
        }
        LikelihoodProblem pairs = LikelihoodProblem.of(LinearRows.of(Family.BINOMIAL, Link.LOGIT, data));
        if (Separations.of(pairs).kind() != Separation.Kind.COMPLETE) {
            return Optional.empty();
        }
        Coordinates coordinates = pairs.likelihood().coordinates();
        double[] beta = coordinates.toUser(Separations.witness(pairs).orElseThrow());
        double[] b = new double[columns.length];
        IntStream.range(0, beta.length).forEach(j -> b[coordinates.kept()[j]] = beta[j]);
        return Optional.of(b);
    }

    /** The supremum of the limit, from a direction that orders the outcomes, with a penalty that pins what is constant. */
    double supremum(double[] ordering, Penalty pin) {
        double size = Math.max(1, Dense.maxAbs(Dense.combine(rows.x(), ordering, rows.count())));
        double[] b = Dense.scaled(ordering, 1 / size);
        double value = Double.NaN;
        for (double width : WIDTHS) {
            Optimum<Expansion> top =
                    Newton.maximize(point -> smoothed(point, width / size, pin), b, Monitor.untilFlat());
            if (Double.isFinite(top.local().value())) {
                b = top.point();
                value = top.local().value();
            }
        }
        return value;
    }

    /** The smoothed greatest of sign · x'b over some rows, times the sign, with its gradient and its Hessian. */
    private record End(double value, double[] slope, double[][] hessian) {}

    private End end(int[] among, double[] eta, int sign, double width) {
        int size = rows.x().length;
        double[] slope = new double[size];
        double[][] hessian = new double[size][size];
        if (among.length == 0) {
            return new End(-sign * Double.POSITIVE_INFINITY, slope, hessian);
        }
        double top = eta[extreme(among, eta, sign)];
        double[] shares = Arrays.stream(among)
                .mapToDouble(i -> Math.exp(sign * (eta[i] - top) / width))
                .toArray();
        double total = Dense.sum(shares, shares.length);
        for (int k = 0; k < among.length; k++) {
            Dense.add(slope, shares[k] / total, row(among[k]), 0, size);
        }
        for (int k = 0; k < among.length; k++) {
            double[] centred = Dense.plus(row(among[k]), -1, slope);
            addOuter(hessian, sign * shares[k] / (total * width), centred);
        }
        return new End(top + sign * width * Math.log(total), slope, hessian);
    }

    private static void addOuter(double[][] matrix, double weight, double[] v) {
        for (int j = 0; j < v.length && weight != 0; j++) {
            Dense.add(matrix[j], weight * v[j], v, 0, v.length);
        }
    }

    private Expansion smoothed(double[] b, double width, Penalty pin) {
        double[] eta = Dense.combine(rows.x(), b, rows.count());
        double[] whole = Arrays.copyOf(b, rows.size());
        double[] pinned = new double[whole.length];
        double value = pin.add(whole, pinned);
        double[] gradient = Arrays.copyOf(pinned, b.length);
        double[][] information = Dense.submatrix(
                pin.curvature(whole, false), IntStream.range(0, b.length).toArray());
        for (Group group : groups) {
            End high = end(group.events, eta, -1, width);
            End low = end(group.others, eta, 1, width);
            double chance = low.value > 0
                    ? Link.PROBIT.mean(-low.value) - Link.PROBIT.mean(-high.value)
                    : Link.PROBIT.mean(high.value) - Link.PROBIT.mean(low.value);
            value += Math.log(chance);
            double[] slope = new double[b.length];
            for (int sign = -1; sign <= 1; sign += 2) {
                End end = sign > 0 ? high : low;
                if (Double.isFinite(end.value)) {
                    double density = sign * Link.PROBIT.slope(end.value) / chance;
                    Dense.add(slope, density, end.slope, 0, b.length);
                    addOuter(information, density * end.value, end.slope);
                    Dense.add(information, Dense.scaled(end.hessian, -density));
                }
            }
            addOuter(information, 1, slope);
            Dense.add(gradient, 1, slope, 0, b.length);
        }
        return Expansion.of(b, value, gradient, information, true);
    }
}
