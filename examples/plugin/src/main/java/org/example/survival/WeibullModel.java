package org.example.survival;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.LogGamma;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Status;
import org.mescore.core.Link;
import org.mescore.core.Prediction;
import org.mescore.core.Predictor;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Description;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelParameter;
import org.mescore.core.model.ModelType;

/** Weibull survival times, as R's survreg fits them: log T = x'β + σW, where W has the extreme-value distribution. */
public final class WeibullModel implements ModelType {
    static final String LOG_SCALE = "Log(scale)";

    @Override
    public String id() {
        return "weibull";
    }

    @Override
    public Response response() {
        return Response.SURVIVAL;
    }

    @Override
    public Optional<String> ratioName() {
        return Optional.of("Time ratio");
    }

    /** A log scale of 0 is the exponential model, against which it is tested. */
    @Override
    public Description description() {
        return ModelType.super
                .description()
                .withTitle("Weibull model", "in its accelerated failure time form")
                .withReferences(
                        "",
                        "Kalbfleisch JD, Prentice RL (2002). The Statistical Analysis of Failure Time Data, 2nd edition. Wiley.")
                .withParameter(LOG_SCALE, ModelParameter.logOf("scale", 0))
                .withQuantity("median", "median")
                .withScoring(Description.Scoring.TIME);
    }

    @Override
    public Likelihood likelihood(ModelData data) {
        if (data.response().size() != 2) {
            throw new InputException("The Weibull model takes Surv(time, event).");
        }
        double[] time = data.require("The time", data.response().get(0), "must be positive", t -> t > 0);
        double[] event = data.require("The event", data.response().get(1), "must be 0 or 1", d -> d == 0 || d == 1);
        ModelData.Layout layout =
                data.layOut(event, Arrays.stream(time).map(Math::log).toArray());
        return new Weibull(
                new WithScale(layout.coordinates()),
                layout.rows().collect((block, scratch, out) -> out.add(block)),
                data.rows());
    }

    @Override
    public List<String> terms(List<String> columns, Details state) {
        return WithScale.named(columns);
    }

    @Override
    public Predictor predictor(Fit fit, Details state) {
        return new Times(
                Predictor.linear(fit, Link.LOG),
                fit.lastIterate()
                        .filter(last -> fit.status() != Status.CONVERGED)
                        .orElseGet(fit::estimates)[fit.coefficients().size() - 1]);
    }

    /** Predicts the mean and the median time, with limits by the delta method, and the chance of surviving. */
    private record Times(Predictor linear, double logScale) implements Predictor {
        /** exp(x'β + shift), where the shift has this slope in the log scale. */
        private Prediction shifted(double[] x, double offset, double shift, double slope) {
            return linear.predict(Dense.join(x, slope), offset + shift - slope * logScale);
        }

        @Override
        public Prediction predict(double[] x, double offset) {
            double scale = Math.exp(logScale);
            return shifted(x, offset, LogGamma.value(1 + scale), scale * Digamma.value(1 + scale));
        }

        @Override
        public Map<String, Prediction> quantities(double[] x, double offset) {
            double shift = Math.exp(logScale) * Math.log(Math.log(2));
            return Map.of("median", shifted(x, offset, shift, shift));
        }

        @Override
        public double[] survival(double[] x, double offset, String stratum, double[] times) {
            double typical = shifted(x, offset, 0, 0).mean();
            return Arrays.stream(times)
                    .map(time -> Math.exp(-Math.pow(Math.max(0, time) / typical, Math.exp(-logScale))))
                    .toArray();
        }
    }
}
