package org.mescore.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Status;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.Nuisance;

/** The points, directions and comparisons with which {@link ModelContract} probes a likelihood. */
final class ModelProbes {
    /** The name of the column that separates. */
    static final String MARKED = "marked";

    /** Five-point differences over this step are good to about nine digits. */
    private static final double STEP = 1e-3;

    /** The share by which two numbers may differ: well above the error of differences and of a converged climb. */
    private static final double TOLERANCE = 1e-6;

    /** A value may fall by this much through rounding alone. */
    private static final double ROUNDING = 1e-9;

    private ModelProbes() {}

    /** A point well inside the domain. It is neither the start nor the maximum, where some terms vanish. */
    static double[] near(Likelihood model) {
        double[] noise = new Random(4).doubles(model.size(), -0.3, 0.3).toArray();
        return DoubleStream.iterate(1, share -> share > STEP, share -> share / 2)
                .filter(share -> Double.isFinite(
                        model.at(Dense.plus(model.origin(), 2 * share, noise)).value()))
                .mapToObj(share -> Dense.plus(model.origin(), share, noise))
                .findFirst()
                .orElseThrow(() -> new AssertionError("The value is not finite near the origin."));
    }

    static Fit fit(Likelihood model, double[] point) {
        double[] beta = model.coordinates().toUser(point);
        List<String> terms = model.coordinates().terms();
        Fit.Builder fit = Fit.builder(
                        Status.CONVERGED,
                        IntStream.range(0, beta.length)
                                .mapToObj(j -> Coefficient.of(terms.get(j), beta[j], Double.NaN))
                                .toList())
                .workingPoint(point);
        Nuisance.of(model).addNuisance(fit, () -> point);
        return fit.build();
    }

    private static double[] top(Likelihood model) {
        return Newton.maximize(model, model.origin(), Monitor.none()).point();
    }

    static double[] estimates(Likelihood model) {
        return model.coordinates().toUser(top(model));
    }

    /** Working coordinates may depend on the rows, so two models are compared at their maxima. */
    static void assertSameFit(Likelihood one, Likelihood other) {
        Expansion a = one.at(top(one));
        Expansion b = other.at(top(other));
        assertClose(a.value(), b.value());
        assertClose(one.coordinates().toUser(a.point()), other.coordinates().toUser(b.point()));
        double[][] found = a.metric().covariance(one.coordinates().functions());
        double[][] wanted = b.metric().covariance(other.coordinates().functions());
        IntStream.range(0, wanted.length).forEach(j -> assertClose(found[j], wanted[j]));
    }

    private static double[] working(Coordinates coordinates, double[] move) {
        return Dense.plus(coordinates.toWorking(move), -1, coordinates.toWorking(new double[move.length]));
    }

    /** The moves of one coefficient or of two, each up or down. */
    static List<double[]> directions(Coordinates coordinates) {
        double[][] axes = Dense.identity(coordinates.terms().size());
        List<double[]> all = new ArrayList<>();
        for (int j = 0; j < axes.length; j++) {
            all.add(axes[j]);
            for (int k = 0; k < j; k++) {
                all.add(Dense.plus(axes[j], 1, axes[k]));
                all.add(Dense.plus(axes[j], -1, axes[k]));
            }
        }
        return all.stream()
                .map(move -> Dense.unit(working(coordinates, move)))
                .flatMap(direction -> Stream.of(direction, Dense.scaled(direction, -1)))
                .toList();
    }

    private static Inequalities.Face face(double[] direction, double[]... span) {
        return new Inequalities.Face(Dense.filled(direction.length, 1), ROUNDING, direction, span);
    }

    static boolean allows(Likelihood model, double[] direction) {
        return model.inequalities()
                .filter(all -> !all.sample(100).members().isEmpty())
                .map(all -> all.violators(face(direction), 1).isEmpty())
                .orElse(false);
    }

    /** The cone in which the marked column's coefficients run away together. */
    static Inequalities.Face markedFace(Likelihood model) {
        List<String> terms = model.coordinates().terms();
        double[] direction = new double[model.size()];
        List<double[]> span = new ArrayList<>();
        for (int j = 0; j < terms.size(); j++) {
            if (terms.get(j).contains(MARKED)) {
                double[] axis = working(model.coordinates(), Dense.identity(terms.size())[j]);
                direction = Dense.plus(direction, 1, axis);
                for (double[] earlier : span) {
                    axis = Dense.plus(axis, -Dense.dot(axis, earlier), earlier);
                }
                span.add(Dense.unit(axis));
            }
        }
        direction = Dense.unit(direction);
        return face(Dense.scaled(direction, allows(model, direction) ? 1 : -1), span.toArray(double[][]::new));
    }

    /** The coordinates that are left when each axis of a span has taken the place of its largest. */
    static int[] outside(double[][] span) {
        List<Integer> kept =
                new ArrayList<>(IntStream.range(0, span[0].length).boxed().toList());
        for (double[] axis : span) {
            kept.remove(Collections.max(kept, Comparator.comparingDouble(j -> Math.abs(axis[j]))));
        }
        return kept.stream().mapToInt(Integer::intValue).toArray();
    }

    static void assertNeverFalls(Likelihood model, double[] start, double[] direction) {
        double last = model.at(start).value();
        for (double t = 0.25; t <= 64; t *= 2) {
            double value = model.at(Dense.plus(start, t, direction)).value();
            assertThat(value).as("%s along %s", t, Arrays.toString(direction)).isGreaterThan(last - ROUNDING);
            last = value;
        }
    }

    /** Leaving the domain counts as falling. */
    static void assertFallsInTheEnd(Likelihood model, double[] start, double[] direction) {
        double first = model.at(start).value();
        assertThat(DoubleStream.iterate(4, t -> t < 1e5, t -> 4 * t)
                        .anyMatch(
                                t -> !(model.at(Dense.plus(start, t, direction)).value() > first - 1)))
                .as("the likelihood falls along %s", Arrays.toString(direction))
                .isTrue();
    }

    static void assertLimit(Likelihood model, double[] point, double[] direction, double limit) {
        assertThat(limit).isGreaterThan(model.at(point).value());
        assertClose(model.at(Dense.plus(point, 100, direction)).value(), limit);
    }

    static double[] slopes(ToDoubleFunction<double[]> function, double[] point) {
        return Arrays.stream(Dense.identity(point.length))
                .mapToDouble(axis -> {
                    IntToDoubleFunction at = k -> function.applyAsDouble(Dense.plus(point, k * STEP, axis));
                    return (8 * (at.applyAsDouble(1) - at.applyAsDouble(-1))
                                    - at.applyAsDouble(2)
                                    + at.applyAsDouble(-2))
                            / (12 * STEP);
                })
                .toArray();
    }

    static void assertClose(double found, double wanted) {
        assertClose(new double[] {found}, new double[] {wanted});
    }

    static void assertClose(double[] found, double[] wanted) {
        assertThat(Dense.isFinite(wanted))
                .as("%s is finite", Arrays.toString(wanted))
                .isTrue();
        assertThat(found).containsExactly(wanted, within(TOLERANCE * Math.max(1, Dense.maxAbs(wanted))));
    }
}
