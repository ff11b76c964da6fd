package org.mescore.mixed;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Objective;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Expansion;

/**
 * The profile limits of one standard deviation. The effects that it is correlated with are turned so that it leads their Cholesky
 * factor. It is then one coordinate, and a slice is a climb with that one held.
 */
final class DeviationProfile {
    /** A lower limit below this, for a standardised column, is 0. */
    private static final double LEAST = 1e-3;

    /** An upper limit above this is infinite. */
    private static final double MOST = 100;

    /** A last Newton step from this close to the critical root leaves an error of about its square. */
    private static final double ROOT_TOLERANCE = 1e-3;

    /** A start that falls this far below the top has followed the ridge too far. */
    private static final double SURPRISE = 10;

    /** The step for the derivatives of the turn. */
    private static final double STEP = 1e-6;

    private static final int MAX_SLICES = 60;

    /** A limit takes some tens. Where a group's mode jumps, as it can under the cauchit link, no number would do. */
    private static final int MAX_EVALUATIONS = 3000;

    /** A climb that has stuck is given up after this many, which leaves the rest for other starts and slices. */
    private static final int MAX_PER_CLIMB = 300;

    /** A variance of 0 is a stationary point, so a slice starts this far from it. */
    static final double NUDGE = 0.2;

    private final MixedObjective objective;
    private final Objective<Expansion> near;
    private final MixedObjective.Point top;
    private final Covariance covariance;
    private final int block;
    private final int held;

    /** The standard deviation as the user reads it, for each unit of the held coordinate. */
    private final double unit;

    /** An orthogonal matrix whose first row is the effect; empty if that needs no turn. */
    private final double[][] turn;

    private double @Nullable [] higher;
    private int evaluations;
    private int allowed;

    DeviationProfile(MixedObjective objective, MixedObjective.Point top, Covariance covariance, int effect) {
        this.objective = objective;
        this.top = top;
        this.covariance = covariance;
        near = objective.near(top);
        block = covariance.blocks()[effect];
        held = covariance.coordinate(block, block);
        int size = (int)
                Arrays.stream(covariance.blocks()).filter(own -> own == block).count();
        double[] direction = Arrays.copyOfRange(covariance.toUser()[effect], block, block + size);
        unit = Dense.norm(direction);
        double[][] rows = Dense.identity(size);
        // Rotating the columns until the effect is the first axis leaves that rotation in the other rows.
        double[][] stacked = Stream.concat(Stream.of(Dense.unit(direction)), Arrays.stream(rows))
                .toArray(double[][]::new);
        clear(stacked, 0);
        turn = size == 1 ? new double[0][] : Dense.transpose(rows);
    }

    /** Rotates columns until a row is 0 after the diagonal, and positive on it. That leaves MM' as it is. */
    private static void clear(double[][] matrix, int row) {
        for (int c = row + 1; c < matrix[row].length; c++) {
            double length = Math.hypot(matrix[row][row], matrix[row][c]);
            double cos = length == 0 ? 1 : matrix[row][row] / length;
            double sin = length == 0 ? 0 : matrix[row][c] / length;
            for (double[] own : matrix) {
                double leading = own[row];
                own[row] = cos * leading + sin * own[c];
                own[c] = cos * own[c] - sin * leading;
            }
        }
    }

    /** The point whose block is the Cholesky factor of the rotated effects. */
    private double[] rotated(double[] point, double[][] rotation) {
        int[] own = IntStream.range(block, block + rotation.length).toArray();
        double[][] factor = Dense.times(rotation, Dense.submatrix(covariance.factor(point), own));
        double[] moved = point.clone();
        for (int r = 0; r < own.length; r++) {
            clear(factor, r);
            System.arraycopy(factor[r], 0, moved, covariance.coordinate(own[r], block), r + 1);
        }
        return moved;
    }

    private double[] original(double[] turned) {
        return turn.length == 0 ? turned : rotated(turned, Dense.transpose(turn));
    }

    /** An expansion in the turned coordinates. */
    private Expansion turned(double[] point, Expansion original) {
        if (turn.length == 0 || !Double.isFinite(original.value())) {
            return original;
        }
        double[][] slopes = Dense.identity(point.length);
        for (int j = held; j < held + turn.length * (turn.length + 1) / 2; j++) {
            slopes[j] = Dense.scaled(
                    Dense.plus(
                            original(Dense.plus(point, STEP, slopes[j])),
                            -1,
                            original(Dense.plus(point, -STEP, slopes[j]))),
                    0.5 / STEP);
        }
        return Expansion.of(
                point,
                original.value(),
                Dense.times(slopes, original.gradient()),
                Dense.sandwich(slopes, original.information()),
                false);
    }

    private Expansion at(double[] point) {
        return ++evaluations > allowed ? objective.outside(point) : turned(point, near.at(original(point)));
    }

    /** The limit on one side, −1 or +1; NaN if it was not found. */
    double limit(int side, double critical) {
        double[] point = turn.length == 0 ? top.point().clone() : rotated(top.point(), turn);
        double estimate = Math.abs(point[held]);
        if (side < 0 && estimate <= LEAST) {
            return 0;
        }
        double[] axis = Dense.identity(point.length)[held];
        double[] ridge = turned(point, top).metric().solve(axis);
        double error = Math.min(Math.sqrt(ridge[held]), estimate + 0.5);
        double inside = Math.max(estimate, LEAST / 10);
        double outside = Double.NaN;
        double sd = error < estimate / 2 || side < 0
                ? estimate * Math.exp(side * Math.min(2, critical * error / estimate))
                : estimate + critical * error;
        for (int slice = 0; slice < MAX_SLICES; slice++) {
            sd = Math.max(LEAST, Math.min(MOST, sd));
            Optimum<Expansion> end = slice(point, ridge, Math.copySign(sd, point[held]));
            if (!end.converged()) {
                sd = Math.sqrt(sd * inside);
                continue;
            }
            Expansion there = end.local();
            if (there.value() > top.value() + 100 * Climb.HIGHER) {
                higher = original(end.point());
            }
            ridge = there.metric().solve(axis);
            point = end.point();
            double root = Math.sqrt(2 * Math.max(0, top.value() - there.value()));
            // The step is Newton's, in the logarithm.
            double move = (root - critical) * root * ridge[held] / (Dense.dot(ridge, there.gradient()) * point[held]);
            if (Math.abs(root - critical) < ROOT_TOLERANCE && Math.abs(move) < 0.1) {
                return unit * sd * Math.exp(move);
            }
            if (root < critical && sd == (side < 0 ? LEAST : MOST)) {
                return side < 0 ? 0 : Double.POSITIVE_INFINITY;
            }
            inside = root < critical ? sd : inside;
            outside = root < critical ? outside : sd;
            if (Math.abs(Math.log(inside / outside)) < ROOT_TOLERANCE * ROOT_TOLERANCE) {
                return unit * outside;
            }
            sd *= Math.exp(Math.max(-2.5, Math.min(1.5, move)));
            if (!(side * (sd - inside) > 0) || side * (sd - outside) >= 0) {
                sd = Double.isNaN(outside) ? inside * Math.exp(side) : Math.sqrt(inside * outside);
            }
        }
        return Double.NaN;
    }

    /** Climbs with the coordinate held, from where a neighbouring slice's ridge leads. */
    private Optimum<Expansion> slice(double[] from, double[] ridge, double value) {
        Optimum<Expansion> end = null;
        for (double share : new double[] {1, 0}) {
            double[] start = Dense.plus(from, share * (value - from[held]) / ridge[held], ridge);
            nudge(objective, start);
            start[held] = value;
            allowed = Math.min(MAX_EVALUATIONS, evaluations + MAX_PER_CLIMB);
            Expansion there = at(start);
            if (share == 0 || there.value() > top.value() - SURPRISE) {
                end = Newton.maximize(
                        this::at,
                        new double[][] {Dense.identity(start.length)[held]},
                        start,
                        there,
                        Monitor.untilFlat(4));
                if (end.converged()) {
                    break;
                }
            }
        }
        return Objects.requireNonNull(end);
    }

    /** Moves each variance that lies at 0 off it, and says whether there was one. */
    static boolean nudge(MixedObjective objective, double[] point) {
        int[] zeros = Arrays.stream(objective.rows().diagonal())
                .filter(j -> !objective.penalty().isBarrier() && Math.abs(point[j]) < 10 * LEAST)
                .toArray();
        Arrays.stream(zeros).forEach(j -> point[j] = NUDGE);
        return zeros.length > 0;
    }

    /** A point above the top, if a slice met one. */
    Optional<double[]> higher() {
        return Optional.ofNullable(higher);
    }
}
