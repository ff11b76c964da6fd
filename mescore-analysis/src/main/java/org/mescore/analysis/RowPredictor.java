package org.mescore.analysis;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.infer.LimitPredictor;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.Solver;
import org.mescore.api.Wording;
import org.mescore.core.Prediction;
import org.mescore.core.Predictor;
import org.mescore.core.Regression;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ModelType;

/** Turns encoded rows into a model's predictions, with the reason where there is none.
 *
 * @param labels of a response whose mean is a probability; else empty
 * @param times at which survival is wanted, or else the incidence
 */
record RowPredictor(Predictor predictor, List<String> labels, double[] times, boolean incidence) {
    /** Predicts a row that has no fault. */
    PredictedRow of(double[] x, double offset, Optional<String> stratum, Map<String, String> groups, String caution) {
        Prediction p = predictor.predict(x, offset, groups);
        double[] shares = predictor.probabilities(x, offset);
        if (shares.length == 0 ? Double.isNaN(p.mean()) : !Dense.isFinite(shares)) {
            return none("the model has no mean for these values");
        }
        String label = shares.length > 0
                ? predictor
                        .levels()
                        .get(IntStream.range(0, shares.length)
                                .reduce((a, b) -> shares[b] > shares[a] + Predictor.TIE ? b : a)
                                .orElseThrow())
                : labels.isEmpty() ? "" : labels.get(p.mean() >= predictor.cutoff() - Predictor.TIE ? 1 : 0);
        List<Prediction> curve = times.length == 0
                ? List.of()
                : stratum.map(own -> curve(x, offset, own, times))
                        .orElseGet(() -> Collections.nCopies(times.length, Prediction.NONE));
        return new PredictedRow(
                p,
                predictor.quantities(x, offset),
                byLevel(shares),
                curve,
                incidence,
                label,
                "",
                curve.stream().allMatch(own -> Double.isFinite(own.mean()))
                        ? caution
                        : (caution.isEmpty() ? "" : caution + "; ") + unknown(x, stratum));
    }

    private List<Prediction> curve(double[] x, double offset, String stratum, double[] at) {
        return incidence
                ? Arrays.stream(predictor.incidence(x, offset, stratum, at))
                        .mapToObj(chance -> new Prediction(chance, Double.NaN, Double.NaN))
                        .toList()
                : predictor.survivalWithLimits(x, offset, stratum, at);
    }

    private String unknown(double[] x, Optional<String> stratum) {
        String name = incidence ? "incidence" : "survival";
        if (stratum.isEmpty()) {
            return name + " needs the stratum, which is missing";
        }
        return Double.isNaN(curve(x, 0, stratum.get(), new double[] {Double.NEGATIVE_INFINITY})
                        .get(0)
                        .mean())
                ? name + " is unknown in the unseen stratum " + Wording.quote(stratum.get())
                : name + " is unknown past the end of follow-up";
    }

    PredictedRow none(String fault) {
        return new PredictedRow(
                Prediction.NONE,
                Map.of(),
                byLevel(Dense.filled(predictor.levels().size(), Double.NaN)),
                Collections.nCopies(times.length, Prediction.NONE),
                incidence,
                "",
                fault,
                "");
    }

    private Map<String, Double> byLevel(double[] shares) {
        Map<String, Double> named = new LinkedHashMap<>();
        IntStream.range(0, shares.length)
                .forEach(k -> named.put(predictor.levels().get(k), shares[k]));
        return named.isEmpty() ? Map.of() : Collections.unmodifiableMap(named);
    }

    /** A regression predicts as its solver does, and any other model as its type does. */
    static Predictor predictorOf(
            ModelType type, Solver solver, Fit fit, Supplier<Details> state, Supplier<Regression> training) {
        return type.family().isPresent()
                ? Methods.predictor(solver, fit, type.link().orElseThrow(), training)
                : LimitPredictor.of(type, fit, state.get());
    }
}
