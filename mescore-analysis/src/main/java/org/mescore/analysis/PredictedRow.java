package org.mescore.analysis;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mescore.core.Prediction;

/** The prediction for one row of new data. */
public final class PredictedRow {
    private final Prediction prediction;
    private final String label;
    private final String fault;

    private final String warning;

    private final Map<String, Double> probabilities;
    private final Map<String, Prediction> quantities;
    private final List<Prediction> curve;
    private final boolean incidence;

    PredictedRow(
            Prediction prediction,
            Map<String, Prediction> quantities,
            Map<String, Double> probabilities,
            List<Prediction> curve,
            boolean incidence,
            String label,
            String fault,
            String warning) {
        this.quantities = quantities;
        this.probabilities = probabilities;
        this.curve = curve;
        this.incidence = incidence;
        this.warning = warning;
        this.prediction = prediction;
        this.label = label;
        this.fault = fault;
    }

    /** The predicted mean, or ratio for a Cox model or matched sets; NaN if there is a {@link #fault()}, and for a response of levels. */
    public double mean() {
        return prediction.mean();
    }

    public double lower() {
        return prediction.lower();
    }

    public double upper() {
        return prediction.upper();
    }

    /** What else the model predicts, such as a Cox model's {@code relative} hazard; empty if there is a fault. */
    public Map<String, Prediction> quantities() {
        return quantities;
    }

    /** For a response of levels, the probability of each, in their order; NaN if there is a fault. */
    public Map<String, Double> probabilities() {
        return probabilities;
    }

    /** The chance of surviving past each of the times that were asked for; NaN where it is unknown. Empty under competing risks. */
    public double[] survival() {
        return incidence
                ? new double[0]
                : curve.stream().mapToDouble(Prediction::mean).toArray();
    }

    /** At each of the times that were asked for, the survival with its limits, or under competing risks the event's cumulative incidence. */
    public List<Prediction> curve() {
        return curve;
    }

    /** For a binary response, the predicted level; for one of several levels, the likeliest. */
    public Optional<String> label() {
        return Optional.of(label).filter(text -> !text.isEmpty());
    }

    /** Why the row has no prediction. */
    public Optional<String> fault() {
        return Optional.of(fault).filter(text -> !text.isEmpty());
    }

    /** Why the prediction needs care: the row lies far outside the training rows. */
    public Optional<String> warning() {
        return Optional.of(warning).filter(text -> !text.isEmpty());
    }

    @Override
    public String toString() {
        return fault().orElseGet(() -> ((probabilities.isEmpty() ? prediction : probabilities) + " " + label).strip());
    }
}
