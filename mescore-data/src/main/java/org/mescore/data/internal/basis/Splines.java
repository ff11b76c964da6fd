package org.mescore.data.internal.basis;

import java.util.Arrays;
import java.util.Comparator;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.data.internal.formula.Arguments;

/**
 * The B-spline bases of R's {@code bs} and {@code ns}, without their leading column. What is learnt is the two boundary
 * knots and then the interior ones.
 */
final class Splines {
    private static final int CUBIC = 3;
    private static final int MAX_DF = 200;
    private static final int MAX_DEGREE = 10;

    private final int degree;

    /** The interior knots between degree + 1 copies of each boundary. */
    private final double[] knots;

    private Splines(int degree, double[] learnt) {
        this.degree = degree;
        knots = Dense.join(
                Dense.join(Dense.filled(degree + 1, learnt[0]), Arrays.copyOfRange(learnt, 2, learnt.length)),
                Dense.filled(degree + 1, learnt[1]));
    }

    private static int degree(Arguments arguments) {
        return arguments.whole("degree", CUBIC, 1, MAX_DEGREE);
    }

    /** The columns that a basis has with no interior knot. */
    private static int least(Arguments arguments, boolean natural) {
        return natural ? 1 : degree(arguments);
    }

    static int width(Arguments arguments, boolean natural, double[] learnt) {
        return learnt.length - 2 + least(arguments, natural);
    }

    static double[] learn(Arguments arguments, boolean natural, double[] x) {
        double[] sorted = Arrays.stream(x).sorted().toArray();
        double[] ends = arguments.has("Boundary.knots")
                ? Arrays.stream(arguments.numbers("Boundary.knots")).sorted().toArray()
                : new double[] {sorted[0], sorted[x.length - 1]};
        if (ends.length != 2 || !(ends[0] < ends[1]) || !Dense.isFinite(ends)) {
            throw arguments.refusal(
                    arguments.has("Boundary.knots")
                            ? "needs two different, finite Boundary.knots"
                            : "needs a variable that varies");
        }
        if (arguments.has("knots")) {
            double[] given = Arrays.stream(arguments.numbers("knots")).sorted().toArray();
            if (arguments.has("df") || given[0] <= ends[0] || given[given.length - 1] >= ends[1]) {
                throw arguments.refusal(
                        arguments.has("df")
                                ? "takes df or knots, not both"
                                : "needs knots strictly between " + Wording.brief(ends[0]) + " and "
                                        + Wording.brief(ends[1]));
            }
            return Dense.join(ends, given);
        }
        int least = least(arguments, natural);
        double[] inside = Arrays.stream(sorted)
                .filter(value -> value >= ends[0] && value <= ends[1])
                .toArray();
        double[] interior = new double[arguments.whole("df", least, least, MAX_DF) - least];
        Arrays.setAll(interior, k -> quantile(inside, (k + 1.0) / (interior.length + 1)));
        for (int side = 0; side < 2; side++) {
            moveOff(ends[side], interior, arguments);
        }
        return Dense.join(ends, interior);
    }

    /** Interpolates between order statistics, as R's default does. */
    private static double quantile(double[] sorted, double share) {
        if (sorted.length == 0) {
            return Double.NaN;
        }
        double position = share * (sorted.length - 1);
        int below = (int) position;
        return sorted[below] + (position - below) * (sorted[Math.min(below + 1, sorted.length - 1)] - sorted[below]);
    }

    /** Ties put quantiles on a boundary. They go an eighth of the way to the nearest other knot, as in R from 4.3 on. */
    private static void moveOff(double end, double[] interior, Arguments arguments) {
        double nearest = Arrays.stream(interior)
                .filter(knot -> Math.abs(knot - end) > 0)
                .boxed()
                .min(Comparator.comparingDouble(knot -> Math.abs(knot - end)))
                .orElse(Double.NaN);
        if (interior.length > 0 && Double.isNaN(nearest)) {
            throw arguments.refusal("would have all its knots at " + Wording.brief(end)
                    + ", where most values lie; give knots = c(...)");
        }
        Arrays.setAll(interior, k -> interior[k] == end ? end + (nearest - end) / 8 : interior[k]);
    }

    /** The basis as {@code [column][row]}. Beyond a boundary a natural spline is a line, and any other its last piece. */
    static double[][] columns(Arguments arguments, boolean natural, double[] learnt, double[] x) {
        Splines splines = new Splines(degree(arguments), learnt);
        double[][] columns = new double[width(arguments, natural, learnt)][x.length];
        double[][] mirrors = natural ? splines.mirrors() : new double[0][];
        for (int i = 0; i < x.length; i++) {
            double edge = natural ? Math.max(learnt[0], Math.min(learnt[1], x[i])) : x[i];
            double[] row = splines.at(edge, 0);
            if (edge != x[i]) {
                row = Dense.plus(row, x[i] - edge, splines.at(edge, 1));
            }
            for (double[] mirror : mirrors) {
                reflect(row, mirror);
            }
            for (int j = 0; j < columns.length; j++) {
                columns[j][i] = row[mirrors.length + j];
            }
        }
        return columns;
    }

    /**
     * Two Householder reflections that turn the second derivatives at the boundaries onto the two leading axes. The other
     * axes are then the natural splines. The signs are LINPACK's, so that the columns are R's.
     */
    private double[][] mirrors() {
        double[][] mirrors = {at(knots[0], 2), at(knots[knots.length - 1], 2)};
        for (int k = 0; k < 2; k++) {
            if (k == 1) {
                reflect(mirrors[1], mirrors[0]);
                mirrors[1][0] = 0;
            }
            mirrors[k][k] += (mirrors[k][k] < 0 ? -1 : 1) * Dense.norm(mirrors[k]);
            mirrors[k] = Dense.unit(mirrors[k]);
        }
        return mirrors;
    }

    private static void reflect(double[] vector, double[] normal) {
        Dense.add(vector, -2 * Dense.dot(vector, normal), normal, 0, vector.length);
    }

    /** The B-splines' values or derivatives, by de Boor's recurrence on the piece that holds x or lies nearest to it. */
    private double[] at(double x, int derivative) {
        int piece = degree;
        while (piece < knots.length - degree - 2 && x >= knots[piece + 1]) {
            piece++;
        }
        double[] b = new double[knots.length - degree];
        b[piece] = 1;
        for (int d = 1; d <= degree; d++) {
            boolean slope = d > degree - derivative;
            for (int j = piece - d; j <= piece; j++) {
                double rising = b[j] == 0 ? 0 : b[j] * (slope ? d : x - knots[j]) / (knots[j + d] - knots[j]);
                double falling = b[j + 1] == 0
                        ? 0
                        : b[j + 1] * (slope ? -d : knots[j + d + 1] - x) / (knots[j + d + 1] - knots[j + 1]);
                b[j] = rising + falling;
            }
        }
        return Arrays.copyOfRange(b, 1, b.length - 1);
    }
}
