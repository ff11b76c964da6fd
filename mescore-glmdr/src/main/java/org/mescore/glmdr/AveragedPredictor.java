package org.mescore.glmdr;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Kernels;
import org.mescore.api.Registry;
import org.mescore.api.State;
import org.mescore.core.Link;
import org.mescore.core.Prediction;
import org.mescore.core.Predictor;
import org.mescore.core.Regression;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Likelihood;
import org.mescore.core.rows.Rows;
import org.mescore.separation.Limit;

/**
 * Predicts a probability by adding the new row with label 0, then with label 1, and averaging the two fits' values at
 * it with Akaike weights. Both fits have the same size, so the weights follow from the supremum likelihoods alone.
 */
final class AveragedPredictor implements Predictor {
    /** A training point this many standard errors from the supremum is near every refit, and still has curvature. */
    private static final double NEAR = 0.3;

    private record Outcome(double logLikelihood, double probability) {}

    private final Regression regression;
    private final Limit limit;
    /** One row does not pay for any other kernels. */
    private final Kernels plain = Registry.installed().kernels("java");

    private final double level;
    private final double cutoff;
    private @Nullable Optimum<Expansion> near;

    AveragedPredictor(Regression regression, double level, double cutoff) {
        this.regression = regression;
        limit = Limit.of(regression);
        this.level = level;
        this.cutoff = cutoff;
    }

    @Override
    public double cutoff() {
        return cutoff;
    }

    @Override
    public Optional<String> caveat() {
        return Optional.of(
                "glmdr's limits are Wilson's for a single trial, so they are wider than limits for the mean.");
    }

    @Override
    public Prediction predict(double[] x, double offset) {
        Coordinates basis = limit.whole().coordinates();
        double[] row = basis.workingRow(x);
        State state = basis.spans(x) ? limit.state(row) : State.UNDETERMINED;
        Outcome zero = outcome(row, offset, 0, state);
        Outcome one = outcome(row, offset, 1, state);
        double difference = one.logLikelihood - zero.logLikelihood;
        return Prediction.wilson(
                Link.LOGIT.mean(difference) * one.probability + Link.LOGIT.mean(-difference) * zero.probability, level);
    }

    private Outcome outcome(double[] row, double offset, int label, State state) {
        if (state == State.FINITE) {
            return refit(limit.model(), limit.optimum(), limit.restrict(row), offset, label);
        }
        if (state == State.UNDETERMINED || state == (label == 1 ? State.PLUS_INFINITY : State.MINUS_INFINITY)) {
            // Some direction of recession fits this label exactly, at no cost to the other rows.
            return new Outcome(limit.optimum().local().value(), label);
        }
        return refit(limit.whole(), near(), row, offset, label);
    }

    private synchronized Optimum<Expansion> near() {
        if (near == null) {
            near = Newton.maximize(
                    limit.whole(),
                    limit.whole().origin(),
                    (iteration, point, local, step, distance) -> distance < NEAR);
        }
        return near;
    }

    /** The supremum with one more row, from a training point whose pass over the rows is reused. */
    private Outcome refit(Likelihood model, Optimum<Expansion> from, double[] row, double offset, int label) {
        Rows extra = Rows.of(new double[][] {row}, row.length, label, offset, plain);
        UnaryOperator<Expansion> joined =
                training -> training.plus(extra.expand(regression.likelihood().model(), training.point()));
        Optimum<Expansion> top = Newton.maximize(
                gamma -> joined.apply(model.at(gamma)), from.point(), joined.apply(from.local()), Monitor.untilFlat());
        double eta = offset
                + Dense.dot(row, top.point())
                + Dense.dot(row, top.local().metric().solve(top.local().gradient()));
        return new Outcome(
                top.local().value(), top.converged() ? regression.link().mean(eta) : Double.NaN);
    }
}
