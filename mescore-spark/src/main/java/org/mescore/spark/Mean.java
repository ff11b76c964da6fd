package org.mescore.spark;

import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.api.java.UDF2;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.internal.store.SavedModel;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Registry;
import org.mescore.core.Link;
import org.mescore.core.Predictor;
import org.mescore.core.kit.Dense;

/** A saved model's predicted mean. It travels as text, and each executor opens it once. */
final class Mean implements UDF2<Vector, Double, Double> {
    private static final long serialVersionUID = 1L;

    private record Opened(SavedModel saved, Predictor predictor, int width) {}

    private final String json;
    private final String name;
    private transient @Nullable Opened opened;

    private final boolean linear;

    /** A {@code linear} one stops before the link. */
    Mean(String json, String name, boolean linear) {
        this.linear = linear;
        this.json = json;
        this.name = name;
    }

    private Opened open() {
        if (opened == null) {
            SavedModel saved = SavedModel.parse(json, name, Registry.installed());
            // Without its covariance, a fit spends no time on limits.
            Fit bare = Fit.builder(saved.fit().status(), saved.fit().coefficients())
                    .build();
            opened = new Opened(
                    saved,
                    linear
                            ? Predictor.linear(bare, Link.IDENTITY)
                            : saved.type().predictor(bare, saved.state()),
                    saved.coding().names().size());
        }
        return opened;
    }

    @Override
    @SuppressWarnings("NullAway") // Spark's function may take and return null.
    public @Nullable Double call(@Nullable Vector features, @Nullable Double offset) {
        Opened model = open();
        int first = model.saved.coding().hasIntercept() ? 1 : 0;
        if (features != null && features.size() != model.width - first) {
            throw new InputException(
                    "The model has " + (model.width - first) + " features, but a row has " + features.size() + ".");
        }
        if (features == null || offset == null) {
            return null;
        }
        double[] x = Dense.join(Dense.filled(first, 1), features.toArray());
        if (!Dense.isFinite(x)
                || !Double.isFinite(offset)
                || (model.saved.coverage() != null && !model.saved.coverage().determines(x))) {
            return null;
        }
        double mean = model.predictor.predict(x, offset).mean();
        return Double.isNaN(mean) ? null : mean;
    }
}
