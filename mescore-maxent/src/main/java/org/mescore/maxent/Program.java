package org.mescore.maxent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.mescore.api.Constraint;
import org.mescore.api.Interval;
import org.mescore.api.Problem;
import org.mescore.api.Request;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Residuals;
import org.mescore.core.model.LikelihoodProblem;

/** A problem on its supports, in the units u of this package. */
final class Program {
    private final Problem problem;
    private final List<Support> supports;
    private final List<Interval> ranges;
    private final double[] halves;
    private final Request request;
    private int equations = -1;

    Program(Problem problem, List<Support> supports, Request request) {
        this.problem = problem;
        this.supports = supports;
        this.request = request;
        ranges = supports.stream().map(Support::range).toList();
        halves = supports.stream().mapToDouble(Support::half).toArray();
    }

    Problem problem() {
        return problem;
    }

    List<Support> supports() {
        return supports;
    }

    Request request() {
        return request;
    }

    int size() {
        return halves.length;
    }

    int equations() {
        if (equations < 0) {
            equations = problem instanceof LikelihoodProblem ? size() : score(priorMeans()).length;
        }
        return equations;
    }

    double[] priorMeans() {
        return means(tilts(new double[size()]));
    }

    double[] theta(double[] u) {
        double[] theta = new double[size()];
        Arrays.setAll(theta, j -> supports.get(j).toParameter(u[j]));
        return theta;
    }

    double[] units(double[] theta) {
        double[] u = new double[size()];
        Arrays.setAll(u, j -> supports.get(j).toUnit(theta[j]));
        return u;
    }

    Support.Tilt[] tilts(double[] t) {
        Support.Tilt[] tilts = new Support.Tilt[size()];
        Arrays.setAll(tilts, j -> supports.get(j).tilt(t[j]));
        return tilts;
    }

    Support.Tilt[] tiltsWithMeans(double[] u) {
        Support.Tilt[] tilts = new Support.Tilt[size()];
        Arrays.setAll(tilts, j -> supports.get(j).withMean(u[j]));
        return tilts;
    }

    static double[] means(Support.Tilt[] tilts) {
        return each(tilts, Support.Tilt::mean);
    }

    static double[] each(Support.Tilt[] tilts, ToDoubleFunction<Support.Tilt> part) {
        double[] values = new double[tilts.length];
        Arrays.setAll(values, j -> part.applyAsDouble(tilts[j]));
        return values;
    }

    static double divergence(Support.Tilt[] tilts) {
        return Arrays.stream(tilts).mapToDouble(Support.Tilt::divergence).sum();
    }

    double[] score(double[] u) {
        return problem.score().at(theta(u));
    }

    /** A gradient with respect to θ as one with respect to u. */
    double[] perUnit(double[] gradient) {
        return Dense.elementwise(gradient, halves);
    }

    /** Returns ∂Uᵢ/∂uⱼ. */
    double[][] jacobian(double[] u) {
        return jacobianAt(theta(u));
    }

    private double[][] jacobianAt(double[] theta) {
        double[][] rows = Residuals.hessian(problem, theta, halves, ranges).clone();
        Arrays.setAll(rows, i -> perUnit(rows[i]));
        return rows;
    }

    /** The Jacobian of {@code perUnit(score)}: with a likelihood, its Hessian in u. */
    double[][] hessian(double[] u) {
        return hessianAt(theta(u));
    }

    double[][] hessianAt(double[] theta) {
        double[][] jacobian = jacobianAt(theta);
        Arrays.setAll(jacobian, j -> Dense.scaled(jacobian[j], halves[j]));
        return jacobian;
    }

    /** Returns ∂c/∂u. */
    double[] gradient(Constraint constraint, double[] u) {
        double[] theta = theta(u);
        return perUnit(constraint
                .gradient(theta.clone())
                .orElseGet(() ->
                        Residuals.differences(at -> new double[] {constraint.value(at)}, theta, halves, ranges)[0]));
    }

    /** The prior means, the problem's own start, and then points spread evenly through the supports. */
    List<double[]> starts() {
        List<double[]> starts = new ArrayList<>(List.of(priorMeans()));
        problem.start().map(this::units).filter(u -> Dense.maxAbs(u) < 1).ifPresent(starts::add);
        // Multiples of these steps fill a cube evenly: the golden ratio's sequence, in any dimension.
        double ratio = 2;
        for (int k = 0; k < 40; k++) {
            ratio = Math.pow(1 + ratio, 1.0 / (size() + 1));
        }
        for (int k = 1; k <= Math.min(128, 48 * size()); k++) {
            double[] u = new double[size()];
            for (int j = 0; j < u.length; j++) {
                u[j] = 0.99 * (2 * ((0.5 + k * Math.pow(ratio, -1.0 - j)) % 1) - 1);
            }
            starts.add(u);
        }
        return starts;
    }
}
