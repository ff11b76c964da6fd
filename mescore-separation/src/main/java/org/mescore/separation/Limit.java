package org.mescore.separation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.mescore.api.Coefficient;
import org.mescore.api.Contrast;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Request;
import org.mescore.api.Separation;
import org.mescore.api.State;
import org.mescore.core.Wald;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Optimum;
import org.mescore.core.kit.Span;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.Inference;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.Nuisance;
import org.mescore.core.model.Recession;
import org.mescore.separation.internal.Diagnosis;

/**
 * Where a model's likelihood reaches its supremum: the directions of recession, and the limiting conditional model (Geyer
 * 2009), which is maximum likelihood on what is not separated. Coefficients that stay finite tend to its estimates. Where
 * nothing is separated it is the model itself. Functions and points are in working coordinates.
 */
public final class Limit {
    private final Likelihood whole;
    private final Diagnosis diagnosis;
    private final int[] columns;
    private final Likelihood model;
    private final Optimum<Expansion> optimum;

    private Limit(Likelihood whole, Diagnosis diagnosis) {
        this.whole = whole;
        this.diagnosis = diagnosis;
        columns = independent(whole, diagnosis);
        model = diagnosis
                .face()
                .map(face -> whole.restrict(face, columns))
                .or(() -> LinearStructure.of(whole).recession().map(Recession::limit))
                .orElse(whole);
        optimum = Newton.maximize(model, model.origin(), Monitor.none());
    }

    /** Diagnoses a problem and fits its limiting model, once for each problem. */
    public static Limit of(LikelihoodProblem problem) {
        return problem.memoised(Limit.class, whole -> new Limit(whole, Diagnosis.of(problem)));
    }

    /** Working coordinates that stay independent on what is not separated, an intercept among them. */
    private static int[] independent(Likelihood whole, Diagnosis diagnosis) {
        BitSet columns = new BitSet();
        columns.set(0, diagnosis.separation().kind() == Separation.Kind.COMPLETE ? 0 : whole.size());
        diagnosis.face().filter(face -> !columns.isEmpty()).ifPresent(face -> {
            double[][] coordinates = Dense.transpose(face.span());
            if (whole.coordinates().hasIntercept()) {
                coordinates[0] = new double[face.span().length];
            }
            Span.pivoted(coordinates, face.span().length, 0, columns::clear);
        });
        return columns.stream().toArray();
    }

    public Separation separation() {
        return diagnosis.separation();
    }

    /** The checked witness of separation: a direction that separates all that can be, and the span of all directions. A model with its own {@link Likelihood#recession()} has none. */
    public Optional<Inequalities.Face> face() {
        return diagnosis.face();
    }

    /** Whether a linear function is zero on every direction of recession. */
    public boolean isEstimable(double[] function) {
        return diagnosis.isEstimable(function);
    }

    /** The state of a linear function's maximum-likelihood estimate. */
    public State state(double[] function) {
        return diagnosis.state(function);
    }

    /** The whole model. */
    public Likelihood whole() {
        return whole;
    }

    /** The limiting model, in coordinates of its own. */
    public Likelihood model() {
        return model;
    }

    /** The limiting model's fit, whose value is the whole likelihood's supremum. */
    public Optimum<Expansion> optimum() {
        return optimum;
    }

    public boolean converged() {
        return optimum.converged() && optimum.local().metric().isRegular();
    }

    /** An estimable function of the whole model's coordinates, in the limiting model's. */
    public double[] restrict(double[] function) {
        return face().isPresent() ? model.coordinates().workingRow(Dense.select(function, columns)) : function;
    }

    /** A point of the limiting model as one of the whole model that fits the same where nothing is separated. */
    public double[] lift(double[] point) {
        if (face().isEmpty()) {
            return point;
        }
        double[] own = model.coordinates().toUser(point);
        int[] kept = model.coordinates().kept();
        double[] lifted = new double[whole.size()];
        for (int j = 0; j < own.length; j++) {
            lifted[columns[kept[j]]] = own[j];
        }
        return lifted;
    }

    /** The lifted fit. */
    public double[] point() {
        return lift(optimum.point());
    }

    /** The whole model's table: Wald inference for the finite coefficients, and the others' states. */
    public Fit.Builder table(Request request, Intervals intervals) {
        Map<String, State> states = separation().states();
        double[][] functions = Arrays.stream(whole.coordinates().functions())
                .map(this::restrict)
                .toArray(double[][]::new);
        double[] beta = Dense.times(functions, optimum.point());
        double dispersion = optimum.local().dispersion();
        double[][] covariance = Dense.scaled(optimum.local().metric().covariance(functions), dispersion);
        for (int j = 0; j < beta.length; j++) {
            if (states.get(whole.coordinates().terms().get(j)) != State.FINITE) {
                beta[j] = Double.NaN;
                for (int k = 0; k < beta.length; k++) {
                    covariance[j][k] = Double.NaN;
                    covariance[k][j] = Double.NaN;
                }
            }
        }
        Fit.Builder fit = Inference.of(whole, request)
                .wald(beta, covariance, intervals, model.degreesOfFreedom())
                .dispersion(dispersion)
                .contrasts(request.contrasts().stream()
                        .map(contrast -> row(contrast, request.level(), intervals))
                        .toList());
        Fit wald = fit.build();
        fit.coefficients(wald.coefficients().stream()
                .map(c -> c.state() == State.FINITE
                        ? c
                        : Coefficient.without(c.term(), Objects.requireNonNull(states.get(c.term()))))
                .toList());
        fit.termTests(wald.termTests().stream()
                .filter(test -> !Double.isNaN(test.statistic()))
                .toList());
        Nuisance.of(model).addNuisance(fit, optimum::point);
        if (whole.size() > beta.length) {
            fit.workingPoint(point());
        }
        return whole.describe(fit, optimum.local().value())
                .separation(separation())
                .iterations(optimum.iterations());
    }

    /** A contrast may be finite where its coefficients are not. */
    private Coefficient row(Contrast contrast, double level, Intervals intervals) {
        double[] function = whole.coordinates().function(contrast);
        State state = state(function);
        if (state != State.FINITE) {
            return Coefficient.without(contrast.name(), state);
        }
        double[] own = restrict(function);
        double estimate = Dense.dot(own, optimum.point());
        double error = Math.sqrt(optimum.local().metric().covariance(new double[][] {own})[0][0]
                * optimum.local().dispersion());
        return intervals == Intervals.WALD
                ? Wald.coefficient(contrast.name(), estimate, error, level, model.degreesOfFreedom())
                : Coefficient.of(contrast.name(), estimate, error);
    }
}
