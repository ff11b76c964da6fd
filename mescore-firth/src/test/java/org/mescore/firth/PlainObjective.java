package org.mescore.firth;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mescore.contract.Sample;

/** Firth's logistic objective and a climb on it, written out plainly. It shares no code with the product. */
final class PlainObjective {
    private final double[][] x;
    private final double[] y;
    private final int p;

    PlainObjective(Sample sample) {
        x = Arrays.stream(sample.x())
                .map(row -> DoubleStream.concat(DoubleStream.of(1), Arrays.stream(row))
                        .toArray())
                .toArray(double[][]::new);
        y = sample.y();
        p = x[0].length;
    }

    /** A point with its value, its gradient and the information there. */
    record Point(double[] beta, double value, double[] gradient, double[][] information) {}

    Point at(double[] beta) {
        double[][] information = new double[p][p];
        double[] mean = new double[y.length];
        double[] weight = new double[y.length];
        double value = 0;
        for (int i = 0; i < y.length; i++) {
            double eta = dot(x[i], beta);
            double e = Math.exp(-Math.abs(eta));
            mean[i] = eta > 0 ? 1 / (1 + e) : e / (1 + e);
            weight[i] = e / (1 + e) / (1 + e);
            value += y[i] * eta - Math.max(eta, 0) - Math.log1p(e);
            for (int j = 0; j < p; j++) {
                for (int k = 0; k < p; k++) {
                    information[j][k] += weight[i] * x[i][j] * x[i][k];
                }
            }
        }
        double[][] inverse = Arrays.stream(information).map(double[]::clone).toArray(double[][]::new);
        value += invert(inverse, -1) / 2;
        double[] gradient = new double[p];
        for (int i = 0; i < y.length; i++) {
            double leverage = weight[i] * dot(x[i], times(inverse, x[i]));
            for (int j = 0; j < p; j++) {
                gradient[j] += x[i][j] * (y[i] - mean[i] + leverage * (0.5 - mean[i]));
            }
        }
        return new Point(beta, Double.isNaN(value) ? Double.NEGATIVE_INFINITY : value, gradient, information);
    }

    /** Inverts in place by sweeping every index but one, and returns the log-determinant; NaN if digits are lost. */
    private double invert(double[][] a, int skipped) {
        double[] diagonal = IntStream.range(0, p).mapToDouble(j -> a[j][j]).toArray();
        double logDeterminant = 0;
        for (int k = 0; k < p; k++) {
            if (k == skipped) {
                continue;
            }
            double pivot = a[k][k];
            logDeterminant += pivot > 1e-9 * diagonal[k] ? Math.log(pivot) : Double.NaN;
            a[k][k] = 1;
            for (int j = 0; j < p; j++) {
                a[k][j] /= pivot;
            }
            for (int i = 0; i < p; i++) {
                double factor = i == k ? 0 : a[i][k];
                a[i][k] = i == k ? a[i][k] : 0;
                for (int j = 0; j < p; j++) {
                    a[i][j] -= factor * a[k][j];
                }
            }
        }
        return logDeterminant;
    }

    /** Climbs by scoring with step halving. Coefficient {@code fixed}, unless it is −1, keeps its value. */
    Point climb(double[] start, int fixed) {
        Point here = at(start);
        for (int iteration = 0; iteration < 200 && Double.isFinite(here.value); iteration++) {
            double[] gradient = here.gradient.clone();
            invert(here.information, fixed);
            if (fixed >= 0) {
                gradient[fixed] = 0;
                Arrays.fill(here.information[fixed], 0);
            }
            double[] step = times(here.information, gradient);
            double[] from = here.beta;
            Point next = here;
            for (double t = 1; t > 1e-9 && !(next.value > here.value); t /= 2) {
                double length = t;
                next = at(IntStream.range(0, p)
                        .mapToDouble(j -> from[j] + length * step[j])
                        .toArray());
            }
            if (!(next.value > here.value + 1e-7)) {
                break;
            }
            here = next;
        }
        return here;
    }

    /** A start about zero or about a given point, stretched and scattered on the scale of the columns' usual values. */
    double[] scattered(double[] around, Random random) {
        double stretch = random.nextInt(3) == 0 ? 0 : Math.exp(random.nextGaussian());
        double spread = Math.exp(1.5 * random.nextGaussian() - 0.5);
        double[] start = new double[p];
        for (int j = 0; j < p; j++) {
            double usual = (Math.abs(x[random.nextInt(y.length)][j]) + Math.abs(x[random.nextInt(y.length)][j])) / 2;
            start[j] =
                    random.nextInt(6) == 0 ? 0 : stretch * around[j] + spread * random.nextGaussian() / (0.3 + usual);
        }
        return start;
    }

    private static double[] times(double[][] a, double[] v) {
        double[] product = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            product[i] = dot(a[i], v);
        }
        return product;
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int j = 0; j < a.length; j++) {
            sum += a[j] * b[j];
        }
        return sum;
    }
}
