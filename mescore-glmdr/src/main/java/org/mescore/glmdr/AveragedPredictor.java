package org.mescore.glmdr;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.mescore.api.State;
import org.mescore.core.Link;
import org.mescore.core.Prediction;
import org.mescore.core.Predictor;
import org.mescore.core.internal.design.Basis;
import org.mescore.core.internal.glm.Evaluation;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.glm.Likelihood;
import org.mescore.core.internal.kernels.JavaKernels;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.core.internal.rows.LocalRows;
import org.mescore.core.internal.rows.Rows;
import org.mescore.core.internal.solve.Newton;
import org.mescore.core.internal.solve.Optimum;
import org.mescore.separation.internal.LimitingModel;

/**
 * Predicts a probability by adding the new row with label 0, then with label 1, and averaging the two fits' values at
 * it with Akaike weights. Both fits have the same size, so the weights follow from the supremum likelihoods alone.
 */
final class AveragedPredictor implements Predictor {
    /** A training point this many standard errors from the supremum is near every refit, and still has curvature. */
    private static final double NEAR = 0.3;

    private record Outcome(double logLikelihood, double probability) {}

    private final LimitingModel limit;
    private final double level;
    private final double cutoff;
    private @Nullable Optimum<Likelihood.Point> near;

    AveragedPredictor(LimitingModel limit, double level, double cutoff) {
        this.limit = limit;
        this.level = level;
        this.cutoff = cutoff;
    }

    @Override
    public double cutoff() {
        return cutoff;
    }

    @Override
    public Prediction predict(double[] x, double offset) {
        Basis basis = limit.glm().basis();
        double[] row = basis.workingRow(x);
        State state = basis.spans(x) ? limit.diagnosis().state(row) : State.UNDETERMINED;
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
        return refit(limit.glm(), near(), row, offset, label);
    }

    private synchronized Optimum<Likelihood.Point> near() {
        if (near == null) {
            near = Newton.maximize(
                    new Likelihood(limit.glm()),
                    limit.glm().origin(),
                    (iteration, point, local, step, distance) -> distance < NEAR);
        }
        return near;
    }

    /** The supremum with one more row, from a training point whose pass over the rows is reused. */
    private static Outcome refit(Glm model, Optimum<Likelihood.Point> from, double[] row, double offset, int label) {
        Rows extra = LocalRows.of(new double[][] {row}, row.length, label, offset, new JavaKernels());
        BiFunction<double[], Evaluation, Likelihood.Point> joined = (gamma, training) -> Likelihood.Point.of(
                training.plus(Evaluation.of(extra, model.response(), gamma, false)), model.isCanonical());
        Optimum<Likelihood.Point> top = Newton.maximize(
                gamma -> joined.apply(gamma, model.evaluate(gamma)),
                from.point(),
                joined.apply(from.point(), from.local().evaluation()),
                Likelihood.untilFlat());
        double eta = offset
                + Dense.dot(row, top.point())
                + Dense.dot(row, top.local().metric().solve(top.local().gradient()));
        return new Outcome(top.local().value(), top.converged() ? model.link().mean(eta) : Double.NaN);
    }
}
