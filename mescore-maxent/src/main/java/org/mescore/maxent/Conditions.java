package org.mescore.maxent;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.api.Constraint;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Optimum;
import org.mescore.core.kit.Residuals;

/**
 * What a point must meet: some constraints and, for an exact solution, the score equations after them. Each is divided
 * by its slope at a reference point, so that its value is about a distance in u.
 */
final class Conditions {
    /** A condition is met within this distance. */
    static final double MET = 1e-9;

    /** The search runs on s = artanh(u); past this, u is within 1e-12 of the end of its support. */
    private static final double EDGE = 14;

    private static final double MAX_STEP = 1.5;

    private final Program program;
    private final List<Constraint> constraints;
    private final boolean withScore;
    private final double[] factors;

    Conditions(Program program, List<Constraint> constraints, boolean withScore, double[] reference) {
        this.program = program;
        this.constraints = constraints;
        this.withScore = withScore;
        double[] values = rawValues(reference);
        double[][] slopes = rawJacobian(reference);
        factors = new double[values.length];
        for (int i = 0; i < factors.length; i++) {
            double slope = Dense.norm(slopes[i]);
            // At a turning point the slope says nothing of the scale, and the value stands in.
            double size = slope > 1e-6 * Math.abs(values[i]) ? slope : Math.abs(values[i]);
            factors[i] = size > 0 && Double.isFinite(size) ? 1 / size : 1;
        }
    }

    int count() {
        return factors.length;
    }

    boolean isEquality(int i) {
        return i >= constraints.size() || constraints.get(i).isEquality();
    }

    private double[] rawValues(double[] u) {
        double[] values =
                constraints.stream().mapToDouble(c -> c.value(program.theta(u))).toArray();
        return withScore ? Dense.join(values, program.score(u)) : values;
    }

    private double[][] rawJacobian(double[] u) {
        Stream<double[]> own = constraints.stream().map(c -> program.gradient(c, u));
        return (withScore ? Stream.concat(own, Arrays.stream(program.jacobian(u))) : own).toArray(double[][]::new);
    }

    double[] values(double[] u) {
        return Dense.elementwise(rawValues(u), factors);
    }

    double[][] jacobian(double[] u) {
        double[][] rows = rawJacobian(u);
        Arrays.setAll(rows, i -> Dense.scaled(rows[i], factors[i]));
        return rows;
    }

    /** The values, with those of inequalities that hold set to zero. */
    double[] violations(double[] values) {
        double[] violations = new double[values.length];
        Arrays.setAll(violations, i -> isEquality(i) ? values[i] : Math.max(0, values[i]));
        return violations;
    }

    boolean areMet(double[] u) {
        return Dense.maxAbs(violations(values(u))) <= MET;
    }

    /** The constraints' multipliers in the user's units. */
    double[] userMultipliers(double[] multipliers) {
        return Arrays.copyOf(Dense.elementwise(multipliers, factors), constraints.size());
    }

    /** A point strictly inside the supports that meets every condition, by Gauss–Newton from a start. */
    Optional<Optimum<Residuals.Point>> search(double[] start, Monitor<Residuals.Point> trace) {
        Residuals residuals = new Residuals(
                s -> Dense.maxAbs(s) < EDGE ? violations(values(units(s))) : Dense.filled(count(), Double.NaN),
                s -> {
                    double[] u = units(s);
                    double[] values = values(u);
                    double[] chain = Arrays.stream(u).map(x -> 1 - x * x).toArray();
                    double[][] rows = jacobian(u);
                    Arrays.setAll(
                            rows,
                            i -> isEquality(i) || values[i] > 0
                                    ? Dense.elementwise(rows[i], chain)
                                    : new double[u.length]);
                    return rows;
                },
                MAX_STEP);
        double[] s =
                Arrays.stream(start).map(u -> Math.log((1 + u) / (1 - u)) / 2).toArray();
        return Optional.of(residuals.solve(s, trace))
                .filter(end -> end.local().distance() <= MET + resolution(units(end.point())));
    }

    /** A few of the smallest steps in s that floating point can take from u. */
    private double resolution(double[] u) {
        double[] theta = program.theta(u);
        return IntStream.range(0, u.length)
                .mapToDouble(j -> 8
                        * (Math.ulp(1.0)
                                + Math.ulp(theta[j]) / program.supports().get(j).half())
                        / (1 - u[j] * u[j]))
                .max()
                .orElse(0);
    }

    /** The u of a point of {@link #search}. */
    static double[] units(double[] s) {
        return Arrays.stream(s).map(Math::tanh).toArray();
    }
}
