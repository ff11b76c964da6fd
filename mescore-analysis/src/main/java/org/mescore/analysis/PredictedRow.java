package org.mescore.analysis;

import java.util.Optional;
import org.mescore.core.Prediction;

/** The prediction for one row of new data. */
public final class PredictedRow {
    private final Prediction prediction;
    private final String label;
    private final String fault;

    private final String warning;

    PredictedRow(Prediction prediction, String label, String fault, String warning) {
        this.warning = warning;
        this.prediction = prediction;
        this.label = label;
        this.fault = fault;
    }

    /** The predicted mean, or NaN if there is a {@link #fault()}. */
    public double mean() {
        return prediction.mean();
    }

    public double lower() {
        return prediction.lower();
    }

    public double upper() {
        return prediction.upper();
    }

    /** For a binary response, the predicted level. */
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
        return fault().orElseGet(() -> (prediction + " " + label).strip());
    }
}
